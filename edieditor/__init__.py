"""Editor and viewer for EDI@Energy messages. The public Python API is `edieditor.api`."""

__version__ = "0.1.0"
