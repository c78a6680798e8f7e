"""Schemathesis on the OpenAPI description, from the instructor's seat. `CABINE_EXAMPLES=40` is the long run.

The server is on PostgreSQL, which refuses more values than SQLite does.
"""

import os

import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode

EXAMPLES = int(os.environ.get("CABINE_EXAMPLES", "4"))
PATIENCE_S = 120  # workers have a low priority, and start slowly on a busy machine
CHECKS = (
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
)

schemathesis.serializer.alias("application/gzip", "application/octet-stream")


def statuses_from(server, operation):
    shift, group = server.new_shift(exercise="starter"), server.new_class("school")
    of_a_class = "{class_id}" in operation.path
    token = group.token if of_a_class else shift.tokens["instructor"]
    if operation.path.endswith("/people"):
        token = group.link_token if of_a_class else shift.link_token("all")
    real = {"shift_id": shift.id, "class_id": group.id, "station_id": "school", "exercise_id": "starter"}
    real |= {"person_id": shift.join("all", "Camille"), "link_id": "observer"}
    checks, statuses = schemathesis.checks.CHECKS.get_by_names(CHECKS), set()

    @seed(1935)
    @settings(
        max_examples=EXAMPLES,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.data())
    def ask(data):
        case = data.draw(st.one_of([operation.as_strategy(mode) for mode in GenerationMode]))
        # Made-up ids would all stop at the door.
        if not data.draw(st.sampled_from([False, False, False, True])):
            case.path_parameters = {name: real[name] for name in case.path_parameters}
        headers = {"Authorization": f"Bearer {token}"}
        answer = case.call_and_validate(headers=headers, checks=checks, timeout=PATIENCE_S)
        statuses.add(answer.status_code)

    ask()
    return statuses


def test_every_answer_is_one_that_the_description_promises(server_on_postgresql):
    schema = schemathesis.openapi.from_url(f"{server_on_postgresql.url}/openapi.json")
    operations = [result.ok() for result in schema.get_all_operations()]
    statuses = [statuses_from(server_on_postgresql, operation) for operation in operations]
    assert len(operations) > 30
    assert set().union(*statuses) >= {200, 201, 204, 404, 422}
