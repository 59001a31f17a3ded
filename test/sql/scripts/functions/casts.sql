SELECT CAST(-1 AS UNSIGNED) a, CAST(18446744073709551615 AS SIGNED) b, CAST(2.5 AS SIGNED) c, CAST(x'FF' AS UNSIGNED) d;
-- a | b | c | d
-- 18446744073709551615 | -1 | 3 | 255
SELECT CAST('1.9' AS SIGNED) a, CAST('-1' AS UNSIGNED) b;
-- a | b
-- 1 | 18446744073709551615
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1292 | Truncated incorrect INTEGER value: '1.9'
-- Warning | 1105 | Cast to unsigned converted negative integer to it's positive complement
SELECT CAST(1.005 AS DECIMAL(4, 2)) a, CAST(1000 AS DECIMAL(3, 1)) b, CAST('1e2' AS DECIMAL) c;
-- a | b | c
-- 1.01 | 99.9 | 100
SELECT CAST(1 AS DECIMAL(66));
-- error 1426: Too-big precision 66 specified for '1'. Maximum is 65.
SELECT CAST(1 AS DECIMAL(2, 3));
-- error 1427: For float(M,D), double(M,D) or decimal(M,D), M must be >= D (column '').
SELECT CAST(0.1 AS FLOAT) a, CAST('1.5' AS DOUBLE) b, CAST(69 AS YEAR) c, CAST(1900 AS YEAR) d;
-- a | b | c | d
-- 0.1 | 1.5 | 2069 | NULL
SELECT CAST('héllo' AS CHAR(2)) a, HEX(CAST('a' AS BINARY(3))) b, HEX(CONVERT('é' USING latin1)) c, CONVERT(x'C3A9' USING utf8mb4) d;
-- a | b | c | d
-- hé | 610000 | E9 | é
SELECT CONVERT(x'FF' USING utf8mb4);
-- CONVERT(x'FF' USING utf8mb4)
-- NULL
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1300 | Invalid utf8mb4 character string: 'FF'
SELECT CAST('2020-01-02 03:04:05.678' AS DATETIME(2)) a, CAST(20200102 AS DATE) b, CAST('10:11:12.5' AS TIME) c, CAST('x' AS DATE) d;
-- a | b | c | d
-- 2020-01-02 03:04:05.68 | 2020-01-02 | 10:11:13 | NULL
SELECT CAST('[1, 2]' AS JSON) a, CAST('"a"' AS JSON) = 'a' b;
-- a | b
-- [1, 2] | 1
SELECT CHARSET(1) a, COLLATION(CONCAT('a', x'41')) b, COERCIBILITY('a') c, COERCIBILITY('a' COLLATE utf8mb4_bin) d, COERCIBILITY(USER()) e;
-- a | b | c | d | e
-- binary | binary | 4 | 0 | 3
SELECT 'a' COLLATE latin1_bin;
-- error 1253: COLLATION 'latin1_bin' is not valid for CHARACTER SET 'utf8mb4'

# A variable is read with the type that it has now, though the statement's plan is cached.
SET @v = 1;
SELECT @v + 1 a, @unset b;
-- a | b
-- 2 | NULL
SET @v = 1.50;
SELECT @v + 1 a, @unset b;
-- a | b
-- 2.50 | NULL
CREATE TABLE t (n INT PRIMARY KEY);
INSERT INTO t VALUES (1), (2), (3);
-- ok: 3
SET @total = 0;
SELECT @total * 10 a, @total := @total + n b FROM t;
-- a | b
-- 0 | 1
-- 10 | 3
-- 30 | 6
SET @third = 1 / 3;
SELECT @third;
-- @third
-- 0.333333333
