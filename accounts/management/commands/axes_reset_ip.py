from accounts.management.replaced import ReplacedUnlock as Command

__all__ = ["Command"]
