CREATE TABLE edge (parent INT, child INT);
INSERT INTO edge VALUES (1, 2), (1, 3), (2, 4), (4, 1);
-- ok: 4

WITH a AS (SELECT parent AS p FROM edge), b (n) AS (SELECT COUNT(DISTINCT p) FROM a) SELECT n, (SELECT MAX(p) FROM a) AS top FROM b;
-- n | top
-- 3 | 4
WITH edge AS (SELECT * FROM edge WHERE parent = 1) SELECT COUNT(*) FROM edge x, edge y;
-- COUNT(*)
-- 4
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 4) SELECT * FROM n;
-- i
-- 1
-- 2
-- 3
-- 4

# UNION ends a cycle; UNION ALL meets the limit.
WITH RECURSIVE seen AS (SELECT 1 AS node UNION SELECT child FROM seen JOIN edge ON parent = node) SELECT * FROM seen ORDER BY node;
-- node
-- 1
-- 2
-- 3
-- 4
WITH RECURSIVE n AS (SELECT 1 AS i UNION ALL SELECT i + 1 FROM n) SELECT COUNT(*) FROM n;
-- error 3636: Recursive query aborted after 1001 iterations. Try increasing @@cte_max_recursion_depth to a larger value.
WITH RECURSIVE n AS (SELECT 1 AS i UNION ALL SELECT i + 1 FROM n LIMIT 3) SELECT SUM(i) FROM n;
-- SUM(i)
-- 6

# The anchor decides the types.
WITH RECURSIVE s AS (SELECT 'a' AS t UNION ALL SELECT CONCAT(t, 'a') FROM s WHERE LENGTH(t) < 3) SELECT * FROM s;
-- error 1406: Data too long for column 't' at row 1
WITH RECURSIVE s AS (SELECT CAST('a' AS CHAR(5)) AS t UNION ALL SELECT CONCAT(t, 'a') FROM s WHERE LENGTH(t) < 3) SELECT * FROM s;
-- t
-- a
-- aa
-- aaa

WITH RECURSIVE n AS (SELECT * FROM n) SELECT * FROM n;
-- error 3573: Recursive Common Table Expression 'n' should contain a UNION
WITH RECURSIVE n AS (SELECT 1 AS i UNION ALL SELECT MAX(i) FROM n) SELECT * FROM n;
-- error 3575: Recursive Common Table Expression 'n' can contain neither aggregation nor window functions in recursive query block
WITH RECURSIVE n AS (SELECT 1 AS i UNION ALL SELECT x.i FROM n x, n y) SELECT * FROM n;
-- error 3577: In recursive query block of Recursive Common Table Expression 'n', the recursive table must be referenced only once, and not in any subquery
WITH a (x, y) AS (SELECT 1) SELECT * FROM a;
-- error 1353: In definition of view, derived table or common table expression, SELECT list and column names list have different column counts

WITH doomed AS (SELECT 4 AS node) DELETE FROM edge WHERE parent IN (SELECT node FROM doomed);
-- ok: 1
