# Integers are exact over 64 bits, on both sides of 2^53.
SELECT 9007199254740991 + 2 a, 9007199254740993 - 2 b, 3037000499 * 3037000499 c, 9007199254740993 % 10 d, 0 * -1 e;
-- a | b | c | d | e
-- 9007199254740993 | 9007199254740991 | 9223372030926249001 | 3 | 0
SELECT 18446744073709551615 - 1 a, 9223372036854775807 DIV 2 b, -7 DIV 2 c, -7 % 2 d, 7 MOD -2 e, 7.9 DIV 0.5 f;
-- a | b | c | d | e | f
-- 18446744073709551614 | 4611686018427387903 | -3 | -1 | 1 | 15
SELECT -9223372036854775808 a, -(-9223372036854775808) b, -18446744073709551615 c;
-- a | b | c
-- -9223372036854775808 | 9223372036854775808 | -18446744073709551615
SELECT 9223372036854775807 + 1;
-- error 1690: BIGINT value is out of range in '(9223372036854775807 + 1)'
SELECT -9223372036854775808 DIV -1;
-- error 1690: BIGINT value is out of range in '(-(9223372036854775808) DIV -(1))'
SELECT ABS(-9223372036854775808);
-- error 1690: BIGINT value is out of range in 'abs(-(9223372036854775808))'
SELECT 1e308 * 10;
-- error 1690: DOUBLE value is out of range in '(1e308 * 10)'

# One unsigned operand makes the result unsigned.
CREATE TABLE t (u INT UNSIGNED);
INSERT INTO t VALUES (1);
-- ok: 1
SELECT u - 2 FROM t;
-- error 1690: BIGINT UNSIGNED value is out of range in '(`test`.`t`.`u` - 2)'
SET sql_mode = 'NO_UNSIGNED_SUBTRACTION';
SELECT u - 2 FROM t;
-- u - 2
-- -1
SET sql_mode = DEFAULT;

# A quotient keeps more digits than it shows.
SELECT 1 / 3 a, 1 / 3 * 3 b, 1 / 3 = 0.3333 c, 2.00 / 3 d, 0.1 + 0.2 e, 0.1e0 + 0.2e0 f, 1.25 * 1.5 g, 5.5 % 2 h;
-- a | b | c | d | e | f | g | h
-- 0.3333 | 1.0000 | 0 | 0.666667 | 0.3 | 0.30000000000000004 | 1.875 | 1.5
SET div_precision_increment = 10;
SELECT 2 / 3;
-- 2 / 3
-- 0.6666666667

SELECT 1 / 0 a, 1 DIV 0 b, 1 % 0 c;
-- a | b | c
-- NULL | NULL | NULL
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1365 | Division by 0
-- Warning | 1365 | Division by 0
-- Warning | 1365 | Division by 0
INSERT INTO t VALUES (1 / 0);
-- error 1365: Division by 0

# What is not a number is read as one.
SELECT '1.5x' + 1 a, 0x10 + 1 b, DATE '2020-01-02' + 0 c, TIME '01:02:03.5' + 0 d, NULL + 1 e, TRUE + TRUE f;
-- a | b | c | d | e | f
-- 2.5 | 17 | 20200102 | 10203.5 | NULL | 2

SELECT 5 & 3 a, 5 | 3 b, 5 ^ 3 c, ~0 d, -1 >> 60 e, 1 << 63 f, 1 << 64 g, 4294967296 | 1 h, BIT_COUNT(-1) i;
-- a | b | c | d | e | f | g | h | i
-- 1 | 7 | 6 | 18446744073709551615 | 15 | 9223372036854775808 | 0 | 4294967297 | 64
# Binary strings are combined byte by byte.
SELECT HEX(UNHEX('F0F1') & x'3C3C') a, HEX(~UNHEX('00FF')) b, HEX(UNHEX('0181') << 1) c, HEX(UNHEX('0181') >> 4) d;
-- a | b | c | d
-- 3030 | FF00 | 0302 | 0018
SELECT UNHEX('F0') | UNHEX('F0F0');
-- error 3513: Binary operands of bitwise operators must be of equal length
