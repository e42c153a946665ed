import dataclasses

import pytest

import scoring
from game.levels import bundles
from game.levels.actions import add_revision, add_variant, sync_shipped_levels
from game.levels.bundles import bundle_bytes, load_built_level, store_bundle
from game.levels.computing import compute
from game.levels.models import Level, Revision
from game.levels.texts import SHIPPED
from game.play.actions import free_run
from game.play.hall import level_hall
from scoring import catalog
from scoring.bundle import write_bundle
from scoring.messages import ScoringError
from tests.support.game import client_for, make_player, place, shipped_level

pytestmark = pytest.mark.django_db


def test_every_shipped_level_has_a_name_and_a_description():
    assert {level.slug for level in catalog.shipped()} == set(SHIPPED)


def test_loading_again_keeps_what_an_administrator_set():
    shipped_level("poulakis")
    Level.objects.update(is_public=False)
    sync_shipped_levels(only=["poulakis"])
    assert (Level.objects.get().is_public, Revision.objects.count()) == (False, 1)


def test_a_bundle_comes_back_whole_from_its_chunks(monkeypatch):
    monkeypatch.setattr(bundles, "CHUNK_BYTES", 100)
    data = bytes(range(256)) * 3
    assert bundle_bytes(store_bundle(data)) == bundle_bytes(store_bundle(data)) == data


def test_a_new_revision_starts_a_new_board_and_keeps_the_old(player):
    level = shipped_level("poulakis")
    old = level.current
    place(free_run(player, old), load_built_level(old).best.sensors)
    changed = dataclasses.replace(load_built_level(old), goal=50)
    new = add_revision(level, write_bundle(changed), changed)
    assert (new.number, len(level_hall(new).rows), len(level_hall(old).rows)) == (2, 0, 1)


def test_a_variant_blocks_its_sites_here_and_in_a_child_process():
    revision = shipped_level("poulakis").current
    variant = add_variant(
        revision, dataclasses.replace(load_built_level(revision), blocked=frozenset({"J-05"}))
    )
    assert "J-05" not in load_built_level(Revision.objects.get(pk=variant.pk)).free_sites
    assert compute(revision, scoring.Level.indices, ["J-05"]) == load_built_level(revision).indices(["J-05"])
    with pytest.raises(ScoringError, match="J-05 is blocked"):
        compute(variant, scoring.Level.indices, ["J-05"])


def test_a_private_network_reaches_only_those_who_may_play_it(teacher, player):
    run = free_run(player, shipped_level("poulakis").current)
    Level.objects.update(is_public=False, owner=teacher)
    for path in (
        "/levels/poulakis/map.json",
        "/levels/poulakis/thumbnail.svg",
        "/play/poulakis/",
        "/hall/poulakis/",
    ):
        assert [client_for(who).get(path).status_code for who in (teacher, player)] == [200, 404]
    assert client_for(player).get(f"/runs/{run.pk}/map.json").status_code == 404


def test_a_map_is_sent_once_and_holds_no_solution():
    shipped_level("poulakis")
    client = client_for(make_player())
    response = client.get("/levels/poulakis/map.json")
    assert not {"best", "rivals", "curve"} & set(response.json())
    assert (
        client.get("/levels/poulakis/map.json", headers={"If-None-Match": response["ETag"]}).status_code
        == 304
    )
