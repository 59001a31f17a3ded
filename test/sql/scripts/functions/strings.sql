# Positions count characters, not bytes or UTF-16 units.
SELECT LENGTH('é😀') a, CHAR_LENGTH('é😀') b, BIT_LENGTH('a') c, LEFT('😀é!', 2) d, RIGHT('a😀b', 2) e, REVERSE('a😀') f;
-- a | b | c | d | e | f
-- 6 | 2 | 8 | 😀é | 😀b | 😀a
SELECT SUBSTRING('😀bcd', 2) a, SUBSTRING('abcd', -2, 1) b, SUBSTRING('abcd' FROM 0) c, MID('abcd', 2, -1) d, INSERT('abcd', 2, 2, '😀') e;
-- a | b | c | d | e
-- bcd | c |  |  | a😀d
SELECT LOCATE('E', '😀café') a, LOCATE('a', 'banana', 3) b, INSTR(BINARY 'a', 'A') c, POSITION('' IN 'a') d, FIND_IN_SET('B', 'a,b') e;
-- a | b | c | d | e
-- 5 | 4 | 0 | 1 | 2
SELECT REPLACE('aAa', 'a', '$&') a, SUBSTRING_INDEX('a.b.c', '.', 2) b, SUBSTRING_INDEX('a.b.c', '.', -1) c, SUBSTRING_INDEX('a', '.', 5) d;
-- a | b | c | d
-- $&A$& | a.b | c | a
SELECT UPPER('éß') a, LOWER('ÉA') b, UPPER(BINARY 'a') c, SOUNDEX('Quadratically') d, 'Robert' SOUNDS LIKE 'Rupert' e;
-- a | b | c | d | e
-- Éß | éa | a | Q36324 | 1
SELECT TRIM('  a ') a, TRIM(LEADING 'xy' FROM 'xyxyax') b, TRIM(TRAILING 'x' FROM 'xax') c, CONCAT('[', LTRIM(' a '), RTRIM(' a '), ']') d;
-- a | b | c | d
-- a | ax | xa | [a  a]
SELECT LPAD('a', 4, 'xy') a, RPAD('abc', 2, '') b, LPAD('a', -1, 'x') c, REPEAT('ab', 2) d, LENGTH(SPACE(3)) e;
-- a | b | c | d | e
-- xyxa | ab | NULL | abab | 3
SELECT CONCAT('a', 1.50, NULL) a, CONCAT_WS('-', 'a', NULL, 1) b, ELT(2, 'a', 'b') c, ELT(3, 'a') d, MAKE_SET(5, 'a', 'b', 'c') e, EXPORT_SET(5, 'Y', 'N', '', 4) f;
-- a | b | c | d | e | f
-- NULL | a-1 | b | NULL | a,c | YNYN
SELECT ASCII('é') a, ORD('é') b, CHAR(77, NULL, 121) c, CHAR(50089 USING utf8mb4) d, QUOTE('it''s') e, QUOTE(NULL) f;
-- a | b | c | d | e | f
-- 195 | 50089 | My | é | 'it\'s' | NULL
SELECT HEX('é') a, UNHEX('4D79') b, UNHEX('G') c, TO_BASE64('abc') d, FROM_BASE64('YW Jj') e, FROM_BASE64('YQ') f;
-- a | b | c | d | e | f
-- C3A9 | My | NULL | YWJj | abc | NULL
SELECT HEX(WEIGHT_STRING('a' COLLATE utf8mb4_general_ci AS CHAR(2))) a, HEX(WEIGHT_STRING('a' AS BINARY(2))) b;
-- a | b
-- 00410020 | 6100
SELECT LENGTH();
-- error 1582: Incorrect parameter count in the call to native function 'length'

# Nothing is built that would not fit in a packet.
SELECT REPEAT('ab', 1e12) a, LPAD('', 1e12, 'x') b, SPACE(1e12) c, REPLACE(REPEAT('a', 1e5), 'a', REPEAT('b', 1e5)) d;
-- a | b | c | d
-- NULL | NULL | NULL | NULL
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1301 | Result of repeat() was larger than max_allowed_packet (67108864) - truncated
-- Warning | 1301 | Result of lpad() was larger than max_allowed_packet (67108864) - truncated
-- Warning | 1301 | Result of space() was larger than max_allowed_packet (67108864) - truncated
-- Warning | 1301 | Result of replace() was larger than max_allowed_packet (67108864) - truncated

SELECT REPLACE(REVERSE(REPEAT('é😀', 5000)), 'é', 'ab') = REPEAT('😀ab', 5000) a, SUBSTRING_INDEX('aaa1', 'aa', -1) b;
-- a | b
-- 1 | a1
