"""The pages that one proof leaves to the next."""

import ctypes
import random

from rp_engine.term.pages import PagePool

WORDS = 3 << 20


def address(words):
    return ctypes.addressof(ctypes.c_char.from_buffer(words))


def running_pool():
    pool = PagePool()
    pool.renew()
    return pool


def test_pages_that_are_used_again_hold_zeros():
    pool, rng, addresses = running_pool(), random.Random(0), set()
    for turn in range(12):
        words = pool.words(rng.randrange(WORDS // 2, WORDS))
        addresses.add(address(words))
        assert words.tobytes() == bytes(words.nbytes)
        # A vector is filled from its start, and a hash table here and there.
        for index in (*range(0, rng.randrange(len(words)), 512), *rng.sample(range(len(words)), 5)):
            words[index] = -1
        del words
        if turn % 2:
            pool.renew()
    assert len(addresses) == 1


def test_no_view_loses_its_pages():
    pool = running_pool()
    part = pool.words(WORDS)[5:9]
    part[0] = 7
    pool.renew()
    other = pool.words(WORDS)
    other[5] = 8
    assert part[0] == 7
