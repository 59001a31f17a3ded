CREATE TABLE t (a INT, b INT);
CREATE TABLE u (a INT, b INT);
INSERT INTO t VALUES (1, 1), (2, NULL), (3, 3), (NULL, 4);
-- ok: 4
INSERT INTO u VALUES (1, 1), (2, 2), (NULL, 3);
-- ok: 3

SELECT a, (SELECT MAX(b) FROM u WHERE u.a <= t.a) AS best FROM t;
-- a | best
-- 1 | 1
-- 2 | 2
-- 3 | 2
-- NULL | NULL
SELECT (SELECT a FROM u);
-- error 1242: Subquery returns more than 1 row
SELECT (SELECT a, b FROM u LIMIT 1);
-- error 1241: Operand should contain 1 column(s)
SELECT (1, 1) = (SELECT a, b FROM u WHERE a = 1) AS same, (SELECT a FROM u WHERE a > 9) AS nothing;
-- same | nothing
-- 1 | NULL

# IN, ANY and ALL have three values.
SELECT a, a IN (SELECT a FROM u) AS with_null, a IN (SELECT b FROM u WHERE b > 1) AS without, a IN (SELECT a FROM u WHERE 0) AS in_none FROM t;
-- a | with_null | without | in_none
-- 1 | 1 | 0 | 0
-- 2 | 1 | 1 | 0
-- 3 | NULL | 1 | 0
-- NULL | NULL | NULL | 0
SELECT a, a > ALL (SELECT a FROM u) AS all_null, a > ALL (SELECT b FROM u WHERE b < 3) AS above, a < ANY (SELECT b FROM u) AS below FROM t;
-- a | all_null | above | below
-- 1 | 0 | 0 | 1
-- 2 | 0 | 0 | 1
-- 3 | NULL | 1 | 0
-- NULL | NULL | NULL | NULL
SELECT a, a = ALL (SELECT b FROM u WHERE b = 3) AS only, a <> ANY (SELECT b FROM u) AS differs FROM t;
-- a | only | differs
-- 1 | 0 | 1
-- 2 | 0 | 1
-- 3 | 1 | 1
-- NULL | NULL | NULL
SELECT a, b, (a, b) IN (SELECT a, b FROM u) AS found FROM t;
-- a | b | found
-- 1 | 1 | 1
-- 2 | NULL | NULL
-- 3 | 3 | NULL
-- NULL | 4 | 0
SELECT a FROM t WHERE a NOT IN (SELECT a FROM u);
-- a
SELECT a FROM t WHERE NOT EXISTS (SELECT 1 FROM u WHERE u.a = t.a) ORDER BY a;
-- a
-- NULL
-- 3
SELECT a FROM t WHERE a IN (SELECT a, b FROM u);
-- error 1241: Operand should contain 1 column(s)

# An aggregate belongs to the query whose columns it reads.
SELECT (SELECT SUM(t.a)) AS total FROM t;
-- total
-- 6
SELECT a FROM t GROUP BY a HAVING EXISTS (SELECT 1 FROM u WHERE u.b = MAX(t.b)) ORDER BY a;
-- a
-- 1
-- 3
SELECT a FROM t WHERE SUM(a) > 1;
-- error 1111: Invalid use of group function

# A subquery that is not reached does not run.
SELECT CASE WHEN a > 100 THEN (SELECT a FROM u) ELSE 0 END AS lazy FROM t WHERE a = 1;
-- lazy
-- 0

# What a subquery sees of the query around it.
SELECT COUNT(*) AS n, (SELECT b FROM u WHERE b + 1 = COUNT(*)) AS below FROM t;
-- n | below
-- 4 | 3
SELECT 1 AS one FROM t HAVING (SELECT b) = 4;
-- one
-- 1
SELECT 1 AS earlier, (SELECT earlier) AS again;
-- earlier | again
-- 1 | 1
SELECT (SELECT later), 1 AS later;
-- error 1247: Reference 'later' not supported (forward reference in item list)
