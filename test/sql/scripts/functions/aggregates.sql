CREATE TABLE t (id INT PRIMARY KEY, n BIGINT, d DECIMAL(4, 2), s VARCHAR(5), e ENUM('z', 'a'));
SELECT COUNT(*) a, SUM(n) b, AVG(n) c, MIN(s) d, BIT_AND(n) e, BIT_OR(n) f, STD(n) g, GROUP_CONCAT(s) h FROM t;
-- a | b | c | d | e | f | g | h
-- 0 | NULL | NULL | NULL | 18446744073709551615 | 0 | NULL | NULL
INSERT INTO t VALUES (1, 9007199254740991, 1.25, 'b', 'z'), (2, 9007199254740991, 2.50, 'A', 'a'), (3, 9223372036854775807, NULL, 'a', NULL), (4, NULL, 0.25, NULL, 'z');
-- ok: 4

# A sum of integers is exact beyond 64 bits.
SELECT COUNT(n) a, COUNT(DISTINCT s) b, SUM(n) c, SUM(DISTINCT n) d, AVG(n) e, SUM(d) f, AVG(d) g, SUM(d * 1e0) h FROM t;
-- a | b | c | d | e | f | g | h
-- 3 | 2 | 9241386435364257789 | 9232379236109516798 | 3080462145121419263.0000 | 4.00 | 1.333333 | 4
# An ENUM is ranked by its text.
SELECT MIN(n) a, MAX(s) b, MIN(e) c, MAX(d) d, BIT_AND(id) e, BIT_OR(id) f, BIT_XOR(id) g FROM t;
-- a | b | c | d | e | f | g
-- 9007199254740991 | b | a | 2.50 | 0 | 7 | 4
SELECT VAR_POP(id) a, VAR_SAMP(id) b, STDDEV_POP(id) c, VAR_POP(id + 1e9) d, STDDEV_SAMP(IF(id = 1, 1, NULL)) e FROM t;
-- a | b | c | d | e
-- 1.25 | 1.6666666666666667 | 1.118033988749895 | 1.25 | NULL

SELECT GROUP_CONCAT(s) a, GROUP_CONCAT(id, s ORDER BY d DESC SEPARATOR '; ') b, GROUP_CONCAT(DISTINCT e ORDER BY e) c FROM t;
-- a | b | c
-- b,A,a | 2A; 1b; 3a | z,a
SELECT JSON_ARRAYAGG(d) a, JSON_OBJECTAGG(id, s) b FROM t;
-- a | b
-- [1.25, 2.50, null, 0.25] | {"1": "b", "2": "A", "3": "a", "4": null}
SELECT JSON_OBJECTAGG(s, id) FROM t;
-- error 3158: JSON documents may not contain NULL member names.

# The limit counts bytes, and never splits a character.
SET group_concat_max_len = 6;
SELECT GROUP_CONCAT('éé') a FROM t;
-- a
-- éé,
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1260 | Row 2 was cut by GROUP_CONCAT()
WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 500)
SELECT GROUP_CONCAT(n ORDER BY n DESC) a FROM numbers;
-- a
-- 500,49

# DISTINCT sorts, a tie puts the later row first, and a BIT is a number.
SET group_concat_max_len = DEFAULT;
CREATE TABLE flags (id INT PRIMARY KEY, b BIT(2));
INSERT INTO flags VALUES (1, 3), (2, 0), (3, 3);
-- ok: 3
SELECT GROUP_CONCAT(DISTINCT b) a, GROUP_CONCAT(id ORDER BY b) b, MAX(b) c FROM flags;
-- a | b | c
-- 0,3 | 2,3,1 | 3

# Rows leave a sliding frame exactly.
SELECT COUNT(*) OVER w a, COUNT(n) OVER w b, SUM(n) OVER w c, AVG(d) OVER w d FROM t WINDOW w AS (ORDER BY id ROWS 1 PRECEDING);
-- a | b | c | d
-- 1 | 1 | 9007199254740991 | 1.250000
-- 2 | 2 | 18014398509481982 | 1.875000
-- 2 | 2 | 9232379236109516798 | 2.500000
-- 2 | 1 | 9223372036854775807 | 0.250000
