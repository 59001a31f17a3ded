# Every type holds its extremes.
SET time_zone = '+00:00';
CREATE TABLE numbers (t TINYINT, z INT(5) ZEROFILL, b BIGINT, u BIGINT UNSIGNED, d DECIMAL(65,30), f FLOAT, g DOUBLE(6,2), bits BIT(64));
INSERT INTO numbers VALUES (-128, 42, -9223372036854775808, 18446744073709551615, -99999999999999999999999999999999999.999999999999999999999999999999, 1.23456789, 1.005, ~0);
-- ok: 1
SELECT t, z, b, u, d, f, g, HEX(bits) FROM numbers;
-- t | z | b | u | d | f | g | HEX(bits)
-- -128 | 00042 | -9223372036854775808 | 18446744073709551615 | -99999999999999999999999999999999999.999999999999999999999999999999 | 1.23457 | 1.00 | FFFFFFFFFFFFFFFF
CREATE TABLE moments (y YEAR, d DATE, t TIME(6), dt DATETIME(3), ts TIMESTAMP(1));
INSERT INTO moments VALUES (69, '9999-12-31', '-838:59:58.999999', '1999-12-31 23:59:59.9996', '2038-01-19 03:14:07.9');
-- ok: 1
SELECT * FROM moments;
-- y | d | t | dt | ts
-- 2069 | 9999-12-31 | -838:59:58.999999 | 2000-01-01 00:00:00.000 | 2038-01-19 03:14:07.9
SELECT y + 0, d + 0, t + 0, dt + 0 FROM moments;
-- y + 0 | d + 0 | t + 0 | dt + 0
-- 2069 | 99991231 | -8385958.999999 | 20000101000000.000

# A strict statement refuses what does not fit.
CREATE TABLE t (i TINYINT, d DECIMAL(4,2), c CHAR(3), e ENUM('a','b'), s SET('x','y'), day DATE);
INSERT INTO t (i) VALUES (1), (128);
-- error 1264: Out of range value for column 'i' at row 2
INSERT INTO t (i) VALUES ('one');
-- error 1366: Incorrect integer value: 'one' for column 'i' at row 1
INSERT INTO t (c) VALUES ('abcd');
-- error 1406: Data too long for column 'c' at row 1
INSERT INTO t (e) VALUES ('c');
-- error 1265: Data truncated for column 'e' at row 1
INSERT INTO t (day) VALUES ('2001-02-30');
-- error 1292: Incorrect date value: '2001-02-30' for column 'day' at row 1
INSERT INTO t (day) VALUES ('0000-00-00');
-- error 1292: Incorrect date value: '0000-00-00' for column 'day' at row 1

# IGNORE, like a mode that is not strict, adjusts it and warns.
INSERT IGNORE INTO t VALUES (128, 1.005, 'abcd', 'c', 'y,z,x', '2001-02-30');
-- ok: 1
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1264 | Out of range value for column 'i' at row 1
-- Note | 1265 | Data truncated for column 'd' at row 1
-- Warning | 1265 | Data truncated for column 'c' at row 1
-- Warning | 1265 | Data truncated for column 'e' at row 1
-- Warning | 1265 | Data truncated for column 's' at row 1
-- Warning | 1264 | Out of range value for column 'day' at row 1
SET sql_mode = '';
INSERT INTO t VALUES ('12 monkeys', 100, 1e10, 2, 2, '2001-00-00');
-- ok: 1
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1265 | Data truncated for column 'i' at row 1
-- Warning | 1264 | Out of range value for column 'd' at row 1
-- Warning | 1265 | Data truncated for column 'c' at row 1
SELECT * FROM t;
-- i | d | c | e | s | day
-- 127 | 1.01 | abc |  | x,y | 0000-00-00
-- 12 | 99.99 | 1e1 | b | y | 2001-00-00

SET sql_mode = 'ALLOW_INVALID_DATES,TIME_TRUNCATE_FRACTIONAL';
INSERT INTO moments (d, dt) VALUES ('2001-02-30', '1999-12-31 23:59:59.9996');
-- ok: 1
SELECT d, dt FROM moments WHERE y IS NULL;
-- d | dt
-- 2001-02-30 | 1999-12-31 23:59:59.999
SET sql_mode = 'PAD_CHAR_TO_FULL_LENGTH';
-- error 1235: This version of MySQL doesn't yet support 'sql_mode PAD_CHAR_TO_FULL_LENGTH'
