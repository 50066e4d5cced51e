import os
import threading
import time

import joblib
import pytest
from threadpoolctl import ThreadpoolController, threadpool_limits

from l01bench.numerics.threads import _blas, own_threads, split_range, threads_at_work


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(("count", "work"), [(0, 0), (1, 1e12), (7, 1e3), (1000, 1e10)])
def test_every_index_is_done_once(threads, count, work):
    done = []
    with threadpool_limits(threads):
        split_range(lambda first, last: done.extend(range(first, last)), count, work)
    assert sorted(done) == list(range(count))


def test_parts_begin_at_whole_units_and_know_how_many_share_the_memory():
    seen = []
    with threadpool_limits(2):
        split_range(lambda first, last: seen.append((first % 64, threads_at_work())), 1000, 1e9, 64)
    assert set(seen) == {(0, 2)} and threads_at_work() == 1


def test_long_work_goes_in_short_parts_and_an_interrupt_ends_it():
    done = []

    def task(first, last):
        done.append(last - first)
        raise KeyboardInterrupt

    with threadpool_limits(2), pytest.raises(KeyboardInterrupt):
        split_range(task, 10_000, 1e11)
    assert sum(done) <= 10


def test_with_no_visible_blas_the_variables_or_the_cores_set_the_threads(monkeypatch):
    monkeypatch.setattr(
        "l01bench.numerics.threads._blas", lambda: ThreadpoolController().select(user_api="none")
    )
    monkeypatch.delenv("OMP_NUM_THREADS")
    monkeypatch.delenv("OPENBLAS_NUM_THREADS")
    for limit, expected in (("", joblib.cpu_count()), ("3", 3)):
        monkeypatch.setenv("VECLIB_MAXIMUM_THREADS", limit)
        with own_threads() as threads:
            assert threads == expected


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.parametrize("limit", [1, 2], ids=["taken", "restored"])
def test_no_child_is_forked_while_blas_changes_its_limit(limit, monkeypatch):
    library, entered, inside = _blas().lib_controllers[0], threading.Event(), []
    change = library.set_num_threads

    def slowly(threads):
        if threads == limit:
            inside.append(True)
            entered.set()
            time.sleep(0.2)
            inside.clear()
        change(threads)

    def work():
        with own_threads():
            pass

    with threadpool_limits(2), monkeypatch.context() as patch:
        patch.setattr(library, "set_num_threads", slowly)
        (thread := threading.Thread(target=work)).start()
        assert entered.wait(60)
        if (child := os.fork()) == 0:
            os._exit(len(inside))
        thread.join()
    assert os.waitpid(child, 0)[1] == 0
