CREATE TABLE t (id INT PRIMARY KEY, name VARCHAR(10), price DECIMAL(5,2));
INSERT INTO t VALUES (1, 'a', 1.50), (2, 'b', 2.25), (3, 'c', 3.00);
-- ok: 3

# One shape with other literals reuses a plan, and must not reuse a value.
SELECT name FROM t WHERE id = 1;
-- name
-- a
SELECT name FROM t WHERE id = 2;
-- name
-- b
SELECT id FROM t WHERE price > 1.5 ORDER BY 1 LIMIT 1;
-- id
-- 2
SELECT id FROM t WHERE price > 2.251 ORDER BY 1 LIMIT 1;
-- id
-- 3
SELECT id FROM t WHERE price > 1.0 ORDER BY 1 LIMIT 2;
-- id
-- 1
-- 2
SELECT 1, 'x' FROM t WHERE name IN ('a', 'z');
-- 1 | x
-- 1 | x
SELECT 2, 'y' FROM t WHERE name IN ('b', 'c');
-- 2 | y
-- 2 | y
-- 2 | y
SELECT id FROM t WHERE id BETWEEN 3 AND 1;
-- id
SELECT id FROM t WHERE id BETWEEN 2 AND 3;
-- id
-- 2
-- 3

PREPARE find FROM 'SELECT * FROM t WHERE id >= ? ORDER BY id LIMIT ?';
SET @from = 2, @count = 1;
EXECUTE find USING @from, @count;
-- id | name | price
-- 2 | b | 2.25
SET @from = '3';
EXECUTE find USING @from, @count;
-- id | name | price
-- 3 | c | 3.00
EXECUTE find USING @from;
-- error 1210: Incorrect arguments to EXECUTE

# It follows a change of the table.
ALTER TABLE t ADD COLUMN note INT DEFAULT 7;
EXECUTE find USING @from, @count;
-- id | name | price | note
-- 3 | c | 3.00 | 7
DEALLOCATE PREPARE find;
EXECUTE find;
-- error 1243: Unknown prepared statement handler (find) given to EXECUTE
PREPARE bad FROM 'SELECT missing FROM t';
-- error 1054: Unknown column 'missing' in 'field list'

SELECT name, price INTO @name, @price FROM t WHERE id = 2;
-- ok: 1
SELECT @name, @price;
-- @name | @price
-- b | 2.25
SELECT name INTO @name FROM t;
-- error 1172: Result consisted of more than one row
SELECT name INTO @name FROM t WHERE id = 9;
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1329 | No data - zero rows fetched, selected, or processed
SELECT /*+ SET_VAR(sql_select_limit = 1) */ id FROM t ORDER BY id;
-- id
-- 1
SELECT id FROM t ORDER BY id;
-- id
-- 1
-- 2
-- 3
