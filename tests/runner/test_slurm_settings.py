"""What a site's Dask settings come to. No Slurm is needed, and all stays on loopback."""

import pytest

from harness.model.limits import Limits

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("protocol", "scheme"),
    [(None, "tls"), ("tls://", "tls"), ("tls", "tls"), ("ucx://", "tls"), ("tcp://", "tcp")],
)
def test_the_scheduler_is_open_only_if_the_user_asks_for_tcp(tmp_path, protocol, scheme):
    import dask

    from harness.execution.pools import slurm

    site = {"jobqueue.slurm.protocol": protocol, "jobqueue.slurm.interface": "lo"}
    with (
        dask.config.set(site),
        slurm.SLURMCluster(**slurm._settings(1, Limits(), tmp_path)) as made,
    ):
        assert made.scheduler_address.startswith(f"{scheme}://127.0.0.1:")
