"""Doubles to and from decimal text, exactly, and several times faster than `float` and `repr`.

Both directions multiply by a power of ten held as the sum of two doubles, which is good to about 100 bits. That
settles the rounding unless the result lies next to a tie; those rare numbers go to `float` or `repr`.
"""

import math
from array import array

# The tables hold 10**k at index k + REACH.
REACH = 120
EXACT_INTEGERS = 2**53
MANTISSA_LIMIT = 10**17
# Multiplying by 2²⁷ + 1 splits a double into two parts of 26 bits.
SPLITTER = 134217729.0
# A whole number below this is printed digit by digit.
PLAIN_INTEGERS = 1e15
# The tables can scale a number in this range to 17 digits, that is to at least SEVENTEEN_DIGITS.
SMALLEST, LARGEST = 1e-100, 1e100
SEVENTEEN_DIGITS = 1e16
# In units of the last of those digits. It is far above the error of the scaling, and few numbers come so near.
NEAR_TIE = 1e-6


def split_power(exponent: int) -> tuple[float, float]:
    top, bottom = (10**exponent, 1) if exponent >= 0 else (1, 10**-exponent)
    high = top / bottom
    numerator, denominator = high.as_integer_ratio()
    return high, (top * denominator - numerator * bottom) / (bottom * denominator)


HIGH = array("d", [split_power(exponent)[0] for exponent in range(-REACH, REACH + 1)])
LOW = array("d", [split_power(exponent)[1] for exponent in range(-REACH, REACH + 1)])


def product_error(left: float, right: float) -> float:
    """What rounding takes from left * right, by Dekker's splitting into halves whose products are exact."""
    spread = SPLITTER * left
    left_high = spread - (spread - left)
    left_low = left - left_high
    spread = SPLITTER * right
    right_high = spread - (spread - right)
    right_low = right - right_high
    return left_high * right_high - left * right + left_high * right_low + left_low * right_high + left_low * right_low


def is_digit(byte: int) -> bool:
    return ord("0") <= byte <= ord("9")


def number_end(text: bytes, start: int, fortran: bool) -> int:
    """Where the unsigned number at `start` ends; `start` if there is none. The text must end with a newline."""
    at = start
    while is_digit(text[at]):
        at += 1
    if text[at] == ord("."):
        if at == start and not is_digit(text[at + 1]):
            return start
        at += 1
        while is_digit(text[at]):
            at += 1
    letter = text[at] | 32
    if at > start and (letter == ord("e") or (fortran and letter == ord("d"))):
        after = at + 1
        if text[after] == ord("+") or text[after] == ord("-"):
            after += 1
        while is_digit(text[after]):
            after += 1
            at = after
    return at


def number_value(text: bytes, start: int, end: int) -> float:
    """The double nearest to a number that `number_end` found."""
    mantissa = 0
    exponent = 0
    in_fraction = False
    at = start
    while at < end and text[at] <= ord("9"):
        if text[at] == ord("."):
            in_fraction = True
        elif mantissa < MANTISSA_LIMIT:
            mantissa = 10 * mantissa + (text[at] - ord("0"))
            exponent -= in_fraction
        elif text[at] == ord("0"):
            exponent += not in_fraction
        else:
            return slow_value(text, start, end)
        at += 1
    if at < end:
        if end - at > 6:
            return slow_value(text, start, end)
        stated = 0
        for place in range(at + 1, end):
            if is_digit(text[place]):
                stated = 10 * stated + (text[place] - ord("0"))
        exponent += -stated if text[at + 1] == ord("-") else stated
    high = float(mantissa)
    if mantissa <= EXACT_INTEGERS and -22 <= exponent <= 22:
        # Both operands are exact, so the one rounding is the right one.
        return high * HIGH[REACH + exponent] if exponent >= 0 else high / HIGH[REACH - exponent]
    if -REACH <= exponent <= REACH:
        rounded = int(high)
        power = HIGH[REACH + exponent]
        error = product_error(high, power) + high * LOW[REACH + exponent] + (mantissa - rounded) * power
        value = high * power + error
        if value + (high * power - value + error) * 1.000001 == value:
            return value
    return slow_value(text, start, end)


def slow_value(text: bytes, start: int, end: int) -> float:
    return float(text[start:end].lower().replace(b"d", b"e"))


def print_number(out: bytearray, at: int, value: float) -> int:
    """Prints the shortest text that reads back as `value`, in at most 24 bytes, and returns where it ends."""
    if math.copysign(1.0, value) < 0:
        out[at] = ord("-")
        at += 1
        value = -value
    if value < PLAIN_INTEGERS and value == math.floor(value):
        digits = int(value)
        return print_digits(out, at, digits, count_digits(digits))
    if not SMALLEST < value < LARGEST:
        return print_slowly(out, at, value)
    # Scaled to 17 digits, the value is whole + error, and all within `margin` of that reads back as the value.
    exponent = int(math.floor(math.log10(value)))  # noqa: RUF046 (C's floor gives a double)
    power = HIGH[REACH + 16 - exponent]
    if not SEVENTEEN_DIGITS <= value * power < 10 * SEVENTEEN_DIGITS:
        return print_slowly(out, at, value)
    whole = int(value * power)
    error = product_error(value, power) + value * LOW[REACH + 16 - exponent]
    gap = value - math.nextafter(value, 0.0)
    margin = 0.5 * gap * power
    unit = 100
    while unit:
        remainder = whole % unit
        steps = int(math.floor((remainder + error) / unit + 0.5))  # noqa: RUF046
        distance = abs(steps * unit - remainder - error)
        if distance < margin - NEAR_TIE:
            return print_scaled(out, at, whole - remainder + steps * unit, exponent - 16)
        # At a power of two the gap above is the wider one, and may hold a shorter number.
        if distance < margin + NEAR_TIE or math.nextafter(value, 2 * value) - value != gap:
            break
        unit //= 10
    return print_slowly(out, at, value)


def print_scaled(out: bytearray, at: int, digits: int, exponent: int) -> int:
    """Prints digits * 10**exponent, which is not a whole number below 1e15."""
    while digits % 10000 == 0:
        digits //= 10000
        exponent += 4
    while digits % 10 == 0:
        digits //= 10
        exponent += 1
    count = count_digits(digits)
    leading = count + exponent
    if -4 < leading <= 0:
        out[at] = ord("0")
        out[at + 1] = ord(".")
        return print_digits(out, at + 2, digits, count - leading)
    plain = leading > 0 and exponent < 0
    before_point = leading if plain else 1
    end = print_digits(out, at + 1, digits, count)
    for place in range(at, at + before_point):
        out[place] = out[place + 1]
    out[at + before_point] = ord(".")
    if plain:
        return end
    if count == 1:
        end -= 1
    out[end] = ord("e")
    out[end + 1] = ord("+") if leading > 0 else ord("-")
    digits = abs(leading - 1)
    return print_digits(out, end + 2, digits, max(2, count_digits(digits)))


def count_digits(digits: int) -> int:
    count = 1
    limit = 10
    while digits >= limit:
        limit *= 10
        count += 1
    return count


def print_digits(out: bytearray, at: int, digits: int, count: int) -> int:
    for place in range(at + count - 1, at - 1, -1):
        out[place] = ord("0") + digits % 10
        digits //= 10
    return at + count


def print_slowly(out: bytearray, at: int, value: float) -> int:
    for byte in repr(value).removesuffix(".0").encode():
        out[at] = byte
        at += 1
    return at


def parse(text: str) -> float:
    """`number_value` for a string that is one unsigned number."""
    encoded = text.encode() + b"\n"
    return number_value(encoded, 0, number_end(encoded, 0, True))


def show(value: float) -> str:
    """`print_number` as a string."""
    out = bytearray(32)
    return out[: print_number(out, 0, value)].decode()
