"""The prime factors of integers of the size used as moduli."""

import itertools
import math

SMALL_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)
MAX_STEPS = 10**6


def prime_factors(n: int) -> set[int]:
    """The distinct primes that divide `n`."""
    found = {p for p in SMALL_PRIMES if n % p == 0}
    for p in found:
        while n % p == 0:
            n //= p
    if n == 1:
        return found
    if _is_prime(n):
        return found | {n}
    divisor = _divisor(n)
    return found | prime_factors(divisor) | prime_factors(n // divisor)


def _is_prime(n: int) -> bool:
    """The Miller-Rabin test, for `n` with no small factor; certain below 2**64."""
    twos = ((n - 1) & -(n - 1)).bit_length() - 1
    odd = (n - 1) >> twos
    return all(
        pow(base, odd, n) == 1
        or any(pow(base, odd << k, n) == n - 1 for k in range(twos))
        for base in SMALL_PRIMES
    )


def _divisor(n: int) -> int:
    """A proper divisor of a composite `n`, by Pollard's rho method."""
    shifts = itertools.count(1)
    shift, slow, fast = next(shifts), 2, 2
    for _ in range(MAX_STEPS):
        slow = (slow * slow + shift) % n
        fast = ((fast * fast + shift) ** 2 + shift) % n
        divisor = math.gcd(slow - fast, n)
        if divisor == n:
            shift, slow, fast = next(shifts), 2, 2
        elif divisor > 1:
            return divisor
    raise ValueError(
        f"modulus is too large: the period needs the prime factors of {n}, which were not "
        f"found in {MAX_STEPS:,} steps; powers of 2 and moduli up to 2**64 work"
    )
