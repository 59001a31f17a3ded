CREATE TABLE t (id INT PRIMARY KEY, a INT, b INT NOT NULL, KEY (a));
INSERT INTO t VALUES (1, 1, 0), (2, 2, 0), (3, 3, 0);
-- ok: 3

# Assignments run from left to right, and a row is changed once although it moves in the index being read.
UPDATE t FORCE INDEX (a) SET a = a + 10, b = a WHERE a > 1;
-- ok: 2
UPDATE t SET b = b;
UPDATE t SET id = id + 1;
-- error 1062: Duplicate entry '2' for key 't.PRIMARY'
UPDATE t SET id = id + 1 ORDER BY id DESC;
-- ok: 3
UPDATE t SET b = -1 ORDER BY a DESC LIMIT 1;
-- ok: 1
UPDATE t SET b = NULL WHERE id = 2;
-- error 1048: Column 'b' cannot be null
UPDATE IGNORE t SET id = 4 WHERE id = 2;
SELECT * FROM t;
-- id | a | b
-- 2 | 1 | 0
-- 3 | 12 | 12
-- 4 | 13 | -1
UPDATE t SET a = (SELECT MAX(a) FROM t);
-- error 1093: You can't specify target table 't' for update in FROM clause
UPDATE t SET a = a + (SELECT m FROM (SELECT MAX(a) AS m FROM t) d);
-- ok: 3

# A row that a join finds twice is changed once.
CREATE TABLE u (t_id INT, seen INT);
INSERT INTO u VALUES (2, 0), (2, 0), (9, 0);
-- ok: 3
UPDATE t JOIN u ON u.t_id = t.id SET t.b = t.b + 1, u.seen = t.a;
-- ok: 3
UPDATE u LEFT JOIN t ON u.t_id = t.id SET t.b = t.b + 1;
-- ok: 1
SELECT * FROM t;
-- id | a | b
-- 2 | 14 | 2
-- 3 | 25 | 12
-- 4 | 26 | -1
SELECT * FROM u;
-- t_id | seen
-- 2 | 14
-- 2 | 14
-- 9 | 0
UPDATE t, u SET b = 1 LIMIT 1;
-- error 1221: Incorrect usage of UPDATE and LIMIT

DELETE t, u FROM t JOIN u ON u.t_id = t.id;
-- ok: 3
DELETE FROM t ORDER BY id DESC LIMIT 1;
-- ok: 1
DELETE missing FROM t;
-- error 1109: Unknown table 'missing' in MULTI DELETE
SELECT * FROM t, u;
-- id | a | b | t_id | seen
-- 3 | 25 | 12 | 9 | 0

SET sql_safe_updates = 1;
DELETE FROM t WHERE b = 12;
-- error 1175: You are using safe update mode and you tried to update a table without a WHERE that uses a KEY column.
DELETE FROM t WHERE id = 3;
-- ok: 1

# IGNORE makes a warning of a subquery with too many rows.
SET sql_safe_updates = 0;
INSERT INTO t VALUES (1, 1, 1), (2, 2, 2);
-- ok: 2
UPDATE IGNORE u SET seen = (SELECT a FROM t);
-- ok: 1
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1242 | Subquery returns more than 1 row
