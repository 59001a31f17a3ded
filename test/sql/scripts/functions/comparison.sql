SELECT 1 = 1.0 a, '1x' = 1 b, 'a' = 'A' c, 'a' = BINARY 'A' d, 0x41 = 65 e, 0x41 = 'A' f, -1 < 18446744073709551615 g;
-- a | b | c | d | e | f | g
-- 1 | 1 | 1 | 0 | 1 | 1 | 1
SELECT NULL = NULL a, NULL <=> NULL b, 1 <=> NULL c, NULL IS NULL d, NULL IS NOT TRUE e, 0 IS FALSE f;
-- a | b | c | d | e | f
-- NULL | 1 | 0 | 1 | 1 | 1
SELECT NULL AND 0 a, NULL AND 1 b, NULL OR 1 c, NULL OR 0 OR 0 d, 1 XOR 1 e, NOT NULL f, 0.5 AND 'x' g;
-- a | b | c | d | e | f | g
-- 0 | NULL | 1 | NULL | 0 | NULL | 0
SELECT 2 BETWEEN 1 AND 3 a, 2 BETWEEN 3 AND NULL b, 2 BETWEEN 1 AND NULL c, 'b' BETWEEN 'A' AND 'C' d, '10' BETWEEN '9' AND 11 e;
-- a | b | c | d | e
-- 1 | 0 | NULL | 1 | 1
SELECT 1 IN (1, NULL) a, 2 IN (1, NULL) b, 2 NOT IN (1, 3) c, 'a' IN ('A', 5) d, 1.50 IN (1.5, 2) e, NULL IN (1) f;
-- a | b | c | d | e | f
-- 1 | NULL | 1 | 1 | 1 | NULL

# A NULL leaves rows unordered, but they may still be known to differ.
SELECT (1, 2) < (1, 3) a, (1, NULL) < (2, 0) b, (NULL, 1) < (1, 2) c, (NULL, 1) = (1, 2) d, (1, (2, NULL)) <=> (1, (2, NULL)) e;
-- a | b | c | d | e
-- 1 | 1 | NULL | 0 | 1
SELECT (1, 'a') IN ((2, 'b'), (1, 'A')) a, (1, NULL) IN ((2, 1), (3, 1)) b, (1, 2) IN ((1, NULL), (3, 4)) c;
-- a | b | c
-- 1 | 0 | NULL
SELECT (1, 2) = (1, 2, 3);
-- error 1241: Operand should contain 2 column(s)
SELECT (1, 2) + 1;
-- error 1241: Operand should contain 1 column(s)

# A constant adapts to the column that it meets.
CREATE TABLE t (b BIGINT, y YEAR, d DATE, f FLOAT(5, 2), e ENUM('z', 'a'));
INSERT INTO t VALUES (9007199254740993, 1970, '2020-01-02', 1.23, 'a');
-- ok: 1
SELECT b = '9007199254740992' a, y = 70 b, d = '2020-1-2' c, d = 200102 d, d < '2020-01-02 00:00:01' e, f = 1.23 f FROM t;
-- a | b | c | d | e | f
-- 0 | 1 | 1 | 1 | 1 | 1
SELECT e = 2 a, e < 'b' b, e IN ('A', 'q') c, y IN (70, 71) d, d IN ('2020-01-02', '2021-01-01') e, 1 IN (b, y - 1969) f FROM t;
-- a | b | c | d | e | f
-- 1 | 1 | 1 | 1 | 1 | 1
SELECT 'a' COLLATE utf8mb4_bin = 'a' COLLATE utf8mb4_general_ci;
-- error 1267: Illegal mix of collations (utf8mb4_bin,EXPLICIT) and (utf8mb4_general_ci,EXPLICIT) for operation '='

SELECT 'Café' LIKE 'caf_' a, 'Café' LIKE '%E' b, 'Café' LIKE BINARY 'caf%' c, 'a%' LIKE 'a\%' d, 'a_' LIKE 'a|_' ESCAPE '|' e, 'a ' LIKE 'a' f;
-- a | b | c | d | e | f
-- 1 | 1 | 0 | 1 | 1 | 0
SELECT 'a' LIKE 'a' ESCAPE 'xy';
-- error 1210: Incorrect arguments to ESCAPE

SELECT GREATEST(1, 2.5, 2) a, LEAST('b', 'A') b, GREATEST(1, NULL) c, LEAST(-1, 18446744073709551615) d;
-- a | b | c | d
-- 2.5 | A | NULL | -1
SELECT FIELD('B', 'a', 'b') a, FIELD(NULL, NULL) b, INTERVAL(5, 1, 5, 9) c, INTERVAL(NULL, 1) d, STRCMP('a', 'B') e;
-- a | b | c | d | e
-- 2 | 0 | 2 | -1 | -1

# Only the branch that is taken is evaluated, and all branches share one type.
SELECT CASE 2 WHEN 1 THEN 'one' WHEN 2 THEN 'two' END a, CASE WHEN NULL THEN 1 END b, IF(1, 1, 9223372036854775807 + 1) c;
-- a | b | c
-- two | NULL | 1
SELECT COALESCE(NULL, 1, 2.50) a, IFNULL(NULL, 'x') b, NULLIF(1, 1) c, NULLIF('a', 'b') d, COALESCE(d, NOW()) e FROM t;
-- a | b | c | d | e
-- 1.00 | x | NULL | a | 2020-01-02 00:00:00

# A character that the column's set lacks does not become a question mark, and match one.
CREATE TABLE narrow (s VARCHAR(5) CHARACTER SET latin1);
INSERT INTO narrow VALUES ('?'), ('é');
-- ok: 2
SELECT s FROM narrow WHERE s = 'É';
-- s
-- é
SELECT s FROM narrow WHERE s = '😀';
-- error 3988: Conversion from collation utf8mb4_0900_ai_ci into latin1_swedish_ci impossible for parameter

# A year and a date mean the same to a scan, an index and a hashed subquery.
CREATE TABLE years (y YEAR, d DATE, KEY (y));
INSERT IGNORE INTO years VALUES (2012, 0), (2002, '2020-01-02');
-- ok: 2
SELECT (SELECT y FROM years FORCE INDEX (y) WHERE y = '1.5x') a, (SELECT y FROM years IGNORE INDEX (y) WHERE y = '1.5x') b, (SELECT y FROM years WHERE y = 12.0) c;
-- a | b | c
-- 2002 | 2002 | 2012
SELECT d = 'x' a, d IN (SELECT 'x' UNION SELECT 'y') b FROM years;
-- a | b
-- 1 | 1
-- 0 | 0

# A day past its month's end keeps its place in the order, through an index too.
CREATE TABLE due (day DATE, at DATETIME, stamp TIMESTAMP NULL, KEY (day), KEY (at), KEY (stamp));
INSERT INTO due SELECT d, d, d FROM (VALUES ROW('2024-03-31'), ROW('2024-04-30'), ROW('2024-05-01')) v (d);
-- ok: 3
SELECT day FROM due FORCE INDEX (day) WHERE day BETWEEN '2024-04-01' AND '2024-04-31';
-- day
-- 2024-04-30
SELECT at FROM due FORCE INDEX (at) WHERE at >= '2024-04-31';
-- at
-- 2024-05-01 00:00:00
SELECT stamp FROM due FORCE INDEX (stamp) WHERE stamp < '2024-04-31';
-- stamp
-- 2024-03-31 00:00:00
-- 2024-04-30 00:00:00
SELECT SUM(day <= '2024-04-31') AS days, SUM(stamp < '2024-04-31') AS stamps, SUM(at = '2024-04-31') AS equal FROM due;
-- days | stamps | equal
-- 2 | 2 | 0
