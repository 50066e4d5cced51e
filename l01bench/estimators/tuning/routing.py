"""What a search's splitter and scorer ask for, when scikit-learn's metadata routing is on."""

from typing import Any

from sklearn import get_config
from sklearn.utils.metadata_routing import get_routing_for_object


def requests_of(consumer: Any, method: str) -> dict[str, Any]:
    """By argument: True, the name under which it is passed, False, or None if that is not set."""
    if not get_config()["enable_metadata_routing"]:
        return {}
    return getattr(getattr(get_routing_for_object(consumer), method, None), "requests", {})


def names_wanted(consumer: Any, method: str) -> dict[str, str]:
    """By argument, the name under which it is passed."""
    requests = requests_of(consumer, method).items()
    return {name: name if alias is True else alias for name, alias in requests if alias}


def routed_to(consumer: Any, method: str, given: dict[str, Any]) -> dict[str, Any]:
    wanted = names_wanted(consumer, method).items()
    return {name: given[alias] for name, alias in wanted if given.get(alias) is not None}
