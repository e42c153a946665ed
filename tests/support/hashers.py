from django.contrib.auth.hashers import PBKDF2PasswordHasher


class QuickHasher(PBKDF2PasswordHasher):
    """The real algorithm, so that a real server accepts what tests store."""

    iterations = 10

    def must_update(self, encoded):
        return False
