from django.apps import AppConfig


class AccountsConfig(AppConfig):
    name = "accounts"

    def ready(self) -> None:
        from axes.signals import user_locked_out
        from django.contrib.auth.signals import user_logged_in
        from django.db.backends.signals import connection_created

        from accounts.database import read_committed
        from accounts.languages import note_browser_language
        from accounts.lockout import note_lockout
        from accounts.lookups import register_lookups

        connection_created.connect(read_committed)
        user_locked_out.connect(note_lockout)
        user_logged_in.connect(note_browser_language)
        register_lookups()
