CREATE TABLE t (id INT PRIMARY KEY, g CHAR(1), v INT, d DATE);
INSERT INTO t VALUES (1, 'a', 10, '2024-01-01'), (2, 'a', 20, '2024-01-02'), (3, 'a', 20, '2024-01-05'), (4, 'a', 40, '2024-01-06'), (5, 'b', NULL, NULL), (6, 'b', 5, '2024-02-01');
-- ok: 6

SELECT id, ROW_NUMBER() OVER (PARTITION BY g ORDER BY v, id) AS n, RANK() OVER w AS r, DENSE_RANK() OVER w AS dense, CUME_DIST() OVER w AS cume, ROUND(PERCENT_RANK() OVER w, 2) AS pct
FROM t WINDOW w AS (PARTITION BY g ORDER BY v) ORDER BY id;
-- id | n | r | dense | cume | pct
-- 1 | 1 | 1 | 1 | 0.25 | 0
-- 2 | 2 | 2 | 2 | 0.75 | 0.33
-- 3 | 3 | 2 | 2 | 0.75 | 0.33
-- 4 | 4 | 4 | 3 | 1 | 1
-- 5 | 1 | 1 | 1 | 0.5 | 0
-- 6 | 2 | 2 | 2 | 1 | 1
SELECT id, NTILE(4) OVER w AS tile, LAG(v) OVER w AS previous, LEAD(v, 2, -1) OVER w AS later FROM t WINDOW w AS (ORDER BY id) ORDER BY id;
-- id | tile | previous | later
-- 1 | 1 | NULL | 20
-- 2 | 1 | 10 | 40
-- 3 | 2 | 20 | NULL
-- 4 | 2 | 20 | 5
-- 5 | 3 | 40 | -1
-- 6 | 4 | NULL | -1

# The default frame runs to the last peer.
SELECT id, SUM(v) OVER (ORDER BY v) AS running, SUM(v) OVER () AS total, COUNT(*) OVER (PARTITION BY g) AS size FROM t ORDER BY id;
-- id | running | total | size
-- 1 | 15 | 95 | 4
-- 2 | 55 | 95 | 4
-- 3 | 55 | 95 | 4
-- 4 | 95 | 95 | 4
-- 5 | NULL | 95 | 2
-- 6 | 5 | 95 | 2
SELECT id, SUM(v) OVER w AS total, FIRST_VALUE(v) OVER w AS f, LAST_VALUE(v) OVER w AS l, NTH_VALUE(v, 3) OVER w AS third
FROM t WINDOW w AS (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING) ORDER BY id;
-- id | total | f | l | third
-- 1 | 30 | 10 | 20 | NULL
-- 2 | 50 | 10 | 20 | 20
-- 3 | 80 | 20 | 40 | 40
-- 4 | 60 | 20 | NULL | NULL
-- 5 | 45 | 40 | 5 | 5
-- 6 | 5 | NULL | 5 | NULL
SELECT id, COUNT(*) OVER (ORDER BY id ROWS BETWEEN 2 FOLLOWING AND 3 FOLLOWING) AS ahead FROM t ORDER BY id;
-- id | ahead
-- 1 | 2
-- 2 | 2
-- 3 | 2
-- 4 | 1
-- 5 | 0
-- 6 | 0
SELECT id, COUNT(*) OVER (ORDER BY v RANGE 10 PRECEDING) AS up, COUNT(*) OVER (ORDER BY v DESC RANGE 10 PRECEDING) AS down FROM t ORDER BY id;
-- id | up | down
-- 1 | 2 | 3
-- 2 | 3 | 2
-- 3 | 3 | 2
-- 4 | 1 | 1
-- 5 | 1 | 1
-- 6 | 1 | 2
SELECT id, COUNT(*) OVER (ORDER BY d RANGE BETWEEN INTERVAL 3 DAY PRECEDING AND CURRENT ROW) AS recent FROM t ORDER BY id;
-- id | recent
-- 1 | 1
-- 2 | 2
-- 3 | 2
-- 4 | 2
-- 5 | 1
-- 6 | 1

# Windows come after grouping.
SELECT g, SUM(v) AS total, SUM(SUM(v)) OVER (ORDER BY g) AS running FROM t GROUP BY g ORDER BY g;
-- g | total | running
-- a | 90 | 90
-- b | 5 | 95
SELECT id FROM t ORDER BY RANK() OVER (ORDER BY id DESC) LIMIT 2;
-- id
-- 6
-- 5

SELECT id FROM t WHERE ROW_NUMBER() OVER () = 1;
-- error 3593: You cannot use the window function 'row_number' in this context.'
SELECT RANK() OVER missing FROM t;
-- error 3579: Window name 'missing' is not defined.
SELECT SUM(v) OVER (ORDER BY g RANGE 1 PRECEDING) FROM t;
-- error 3587: Window '<unnamed window>' with RANGE N PRECEDING/FOLLOWING frame requires exactly one ORDER BY expression, of numeric or temporal type
SELECT SUM(v) OVER (w ORDER BY v) FROM t WINDOW w AS (ORDER BY id);
-- error 3583: Window '<unnamed window>' cannot inherit 'w' since both contain an ORDER BY clause.
SELECT NTILE(0) OVER () FROM t;
-- error 1210: Incorrect arguments to ntile

# A subquery or a stored function may give a window's key or a call's argument, but not a frame's offset.
CREATE FUNCTION twice(n INT) RETURNS INT DETERMINISTIC RETURN 2 * n;
SELECT SUM(v) OVER (ORDER BY d RANGE INTERVAL (SELECT MIN(id) FROM t) DAY PRECEDING) FROM t;
-- error 3590: Window '<unnamed window>' has a non-constant frame bound.
SELECT SUM(v) OVER (ORDER BY d RANGE BETWEEN CURRENT ROW AND INTERVAL twice(1) DAY FOLLOWING) FROM t;
-- error 3590: Window '<unnamed window>' has a non-constant frame bound.
SELECT id, SUM(id) OVER (ORDER BY (SELECT MAX(x.id) FROM t x WHERE x.id <= t.id) RANGE 1 PRECEDING) AS pair, NTILE((SELECT MIN(id) + 1 FROM t)) OVER (ORDER BY id) AS half FROM t WHERE id <= 4 ORDER BY id;
-- id | pair | half
-- 1 | 1 | 1
-- 2 | 3 | 1
-- 3 | 5 | 2
-- 4 | 7 | 2
SELECT id, SUM(id) OVER (ORDER BY twice(id) RANGE 2 PRECEDING) AS pair FROM t WHERE id <= 3 ORDER BY id;
-- id | pair
-- 1 | 1
-- 2 | 3
-- 3 | 5
SELECT id, SUM(id) OVER (ORDER BY twice(id) RANGE 2 PRECEDING) AS pair FROM t WHERE id <= 3 GROUP BY id WITH ROLLUP ORDER BY id;
-- id | pair
-- NULL | NULL
-- 1 | 1
-- 2 | 3
-- 3 | 5
SELECT id, SUM(id) OVER (ORDER BY id IN (SELECT id FROM t WHERE id > 1) RANGE 1 PRECEDING) AS total FROM t WHERE id <= 3 GROUP BY id WITH ROLLUP ORDER BY id;
-- id | total
-- NULL | NULL
-- 1 | 1
-- 2 | 6
-- 3 | 6
# The frame of a ROLLUP's total follows its NULL key, whatever the key's type.
SELECT n, SUM(n) OVER (ORDER BY n RANGE 1 PRECEDING) AS pair, COUNT(*) OVER (ORDER BY n RANGE 1 PRECEDING) AS size FROM (SELECT DISTINCT CAST(id AS UNSIGNED) AS n FROM t WHERE id <= 3) x GROUP BY n WITH ROLLUP ORDER BY n;
-- n | pair | size
-- NULL | NULL | 1
-- 1 | 1 | 1
-- 2 | 3 | 2
-- 3 | 5 | 2
