import hashlib
import secrets
import unicodedata


def half_width(text: str) -> str:
    """Digits and letters as typed on a Japanese keyboard, made plain: ' ００４２' is '0042'."""
    return unicodedata.normalize("NFKC", text).replace("−", "-").strip()


def new_secret() -> str:
    """A secret for a link or a token: 192 random bits, in a form that the log filter knows."""
    return secrets.token_urlsafe(24)


def digest(secret: str) -> str:
    """What is stored in place of a secret."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def name_key(name: str) -> str:
    """What people's names are compared by: no case, width or spaces."""
    return "".join(half_width(name).casefold().split())
