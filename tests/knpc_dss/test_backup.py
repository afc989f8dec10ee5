import gzip
import io
import json
import subprocess

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection

from knpc_dss import backup
from tests.factories import make_employee, make_leave, make_network, make_roster, make_station, make_user
from tests.processes import KNPC_DSS, clean_environment
from workforce.models import Area, Employee, Station

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def saved(tmp_path):
    make_network()
    make_leave(make_employee(name="نورة 'الصالح' 100%", login=True))
    make_user("manager").areas.set(Area.objects.all()[:1])
    make_roster(published=True, by=make_user())
    call_command("backup", tmp_path / "company.gz", stdout=io.StringIO())
    return tmp_path / "company.gz"


def everything():
    return {
        model._meta.label: list(model._base_manager.order_by("pk").values())
        for model in apps.get_models(include_auto_created=True)
        if model._meta.app_label in ("workforce", "preferences", "scheduling", "frontend")
    }


def rows_of(content):
    return [json.loads(line) for line in gzip.decompress(content).splitlines()[1:]]


def test_every_row_comes_back_exactly_and_new_rows_can_follow(saved):
    before = everything()
    call_command("flush", interactive=False)
    call_command("restore", saved, stdout=io.StringIO())
    assert everything() == before
    assert make_station().pk > max(row["id"] for row in before["workforce.Station"])


def test_no_table_of_the_company_is_left_out(saved):
    included = {line["table"] for line in rows_of(saved.read_bytes()) if "table" in line}
    left_out = set(connection.introspection.table_names()) - included
    assert {table for table in left_out if not table.startswith(("django_", "auth_"))} == {"scheduling_worker"}


def test_a_company_is_overwritten_only_on_request(saved):
    make_station("NEW")
    with pytest.raises(CommandError, match="--replace"):
        call_command("restore", saved)
    call_command("restore", saved, "--replace", stdout=io.StringIO())
    assert not Station.objects.filter(code="NEW").exists()


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: content[:-30],
        lambda content: b"code,name\n",
        lambda content: b"",
        lambda content: gzip.compress(b"\n".join(gzip.decompress(content).splitlines()[:-3])),
    ],
    ids=["cut short", "another file", "empty", "rows missing"],
)
def test_a_damaged_file_changes_nothing(saved, damage):
    saved.write_bytes(damage(saved.read_bytes()))
    before = everything()
    with pytest.raises(CommandError, match="not a backup"):
        call_command("restore", saved, "--replace")
    assert everything() == before


def test_a_backup_of_other_tables_names_its_version(saved, monkeypatch):
    monkeypatch.setattr(backup, "_schema", lambda: ["workforce.9999_future"])
    with pytest.raises(CommandError, match="restore it with that version"):
        call_command("restore", saved, "--replace")


def test_a_backup_never_replaces_another_kind_of_file(saved):
    saved.write_text("the only copy")
    with pytest.raises(CommandError, match="left alone"):
        call_command("backup", saved)
    assert saved.read_text() == "the only copy"


def test_an_empty_installation_never_replaces_a_good_backup(saved):
    call_command("flush", interactive=False)
    with pytest.raises(CommandError, match="no company here"):
        call_command("backup", saved)
    call_command("restore", saved, stdout=io.StringIO())
    assert Employee.objects.count() == 10


def test_a_company_moves_from_the_embedded_default_to_postgres(saved, services, tmp_path):
    embedded = clean_environment(KNPC_DATA_DIR=str(tmp_path / "data"))
    content = saved.read_bytes()
    for environment in (embedded, {**embedded, **services.variables}):
        subprocess.run([*KNPC_DSS, "restore", "-"], input=content, env=environment, check=True)
        content = subprocess.check_output([*KNPC_DSS, "backup", "-"], env=environment)
    assert rows_of(content) == rows_of(saved.read_bytes())
