"""Every page, found from the route table, so that a new page is visited with no further line."""

from copy import deepcopy

from django.test import Client
from django.urls import reverse

from tests.access.table import routes_by_feature


def clients_of(world):
    clients = {visitor: Client() for visitor in ("stranger", *world.users)}
    for visitor, user in world.users.items():
        clients[visitor].force_login(user)
    return clients


def pages(world, clients):
    """(route, visitor, address, response) for each address that answers a GET with HTML.

    A public page is seen by a stranger, and the others by an employee and an administrator, if it admits them.
    """
    for routes in routes_by_feature().values():
        for route in routes:
            admitted = route.admitted.get("GET", ())
            if route.name.startswith("api:") or not admitted:
                continue
            address = reverse(route.name, args=route.args(deepcopy(world))) + route.query
            for visitor in ["stranger"] if "stranger" in admitted else sorted({"administrator", "employee"} & admitted):
                response = clients[visitor].get(address)
                if response.status_code == 200 and response["Content-Type"].startswith("text/html"):
                    yield route, visitor, address, response


def is_whole_page(response):
    """As opposed to a part that a script puts into one."""
    return response.content.lstrip().lower().startswith(b"<!doctype")
