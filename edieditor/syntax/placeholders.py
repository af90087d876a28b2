"""How a template marks a value that is still to be filled in: `{{date}}`."""

import re

PLACEHOLDER = re.compile(r"\{\{ *([^{}]{1,60}?) *\}\}")
