"""Where mail goes when no server is set up."""

from typing import Any

from django.core.mail.backends import console


class EmailBackend(console.EmailBackend):
    def write_message(self, message: Any) -> None:
        """The text alone. Encoded headers, HTML and pictures would bury the link or the code."""
        to = ", ".join(message.recipients())
        self.stream.write(f"To: {to}\nSubject: {message.subject}\n\n{message.body.strip()}\n{'-' * 79}\n")
