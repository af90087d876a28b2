"""Sets the language of our texts and of Qt's own."""

from functools import cache

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QTranslator

from edieditor import i18n


@cache
def _translator(application: QCoreApplication) -> QTranslator:
    return QTranslator(application)


def apply(code: str) -> None:
    application = QCoreApplication.instance()
    assert application is not None
    if code not in i18n.LANGUAGES:
        is_german = QLocale.system().uiLanguages()[0].startswith("de")
        code = "de" if is_german else i18n.system_language()
    i18n.set_language(code)
    QLocale.setDefault(QLocale("de_DE" if code == "de" else "en_GB"))
    translator = _translator(application)
    application.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if translator.load(f"qtbase_{code}", folder):
        application.installTranslator(translator)
