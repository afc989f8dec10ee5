"""Logging in and the pages' shell. Every upper-case name here becomes a Django setting."""

import fontpkg_ibm_plex_sans_arabic

FORM_RENDERER = "frontend.fields.Renderer"
STATICFILES_DIRS = [("fonts", fontpkg_ibm_plex_sans_arabic.ROOT / "files")]

AUTHENTICATION_BACKENDS = ["workforce.backends.LoginBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{check}Validator"}
    for check in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
PASSWORD_HASHERS = ["workforce.backends.PasswordHasher"]
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "home"
FORMAT_MODULE_PATH = "frontend.formats"
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LANGUAGE_COOKIE_SAMESITE = "Lax"
# A ranking posts a field for each station, and a company may have 2,000.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 3000
