# Statements of one shape share a plan. Each must still answer for its own literals, settings and schema.
CREATE TABLE part (id INT PRIMARY KEY, name VARCHAR(9), made TIMESTAMP NULL);
INSERT INTO part VALUES (1, 'nut', '2024-01-01 12:00:00'), (2, '7', NULL), (3, NULL, NULL);
-- ok: 3

SELECT id FROM part WHERE name = 'NUT';
-- id
-- 1
SELECT id FROM part WHERE name = 7;
-- id
-- 2
SELECT id FROM part WHERE id = 2;
-- id
-- 2
SELECT id FROM part WHERE id = 2.5;
-- id
SELECT id FROM part WHERE id = '3';
-- id
-- 3
SELECT id FROM part WHERE id = 18446744073709551617;
-- id
SELECT id, 1 FROM part ORDER BY 1 DESC LIMIT 1;
-- id | 1
-- 3 | 1
SELECT id, 1.50 FROM part ORDER BY 1 DESC LIMIT 2;
-- id | 1.50
-- 3 | 1.50
-- 2 | 1.50

PREPARE find FROM 'SELECT id, ? AS given FROM part WHERE name <=> ?';
SET @v = 'nut';
EXECUTE find USING @v, @v;
-- id | given
-- 1 | nut
SET @v = NULL;
EXECUTE find USING @v, @v;
-- id | given
-- 3 | NULL
SET @v = 7.0;
EXECUTE find USING @v, @v;
-- id | given
-- 2 | 7.0

SELECT id / 3, name || 'x' FROM part WHERE made = '2024-01-01 12:00:00';
-- id / 3 | name || 'x'
-- 0.3333 | 0
SET div_precision_increment = 1, sql_mode = 'PIPES_AS_CONCAT', time_zone = '+02:00';
SELECT id / 3, name || 'x' FROM part WHERE made = '2024-01-01 12:00:00';
-- id / 3 | name || 'x'
SELECT id / 3, name || 'x' FROM part WHERE made = '2024-01-01 14:00:00';
-- id / 3 | name || 'x'
-- 0.3 | nutx

SELECT * FROM part WHERE id = 2;
-- id | name | made
-- 2 | 7 | NULL
CREATE TEMPORARY TABLE part AS SELECT 2 AS id, 'temporary' AS kind;
-- ok: 1
SELECT * FROM part WHERE id = 2;
-- id | kind
-- 2 | temporary
DROP TABLE part;
# connection other
ALTER TABLE part DROP made, MODIFY name VARCHAR(9) COLLATE utf8mb4_bin;
-- ok: 3
# connection main
SELECT * FROM part WHERE id = 2;
-- id | name
-- 2 | 7
SELECT id FROM part WHERE name = 'NUT';
-- id
CREATE DATABASE spare;
-- ok: 1
CREATE VIEW spare.part AS SELECT 2 AS id, 'view' AS kind;
USE spare;
SELECT * FROM part WHERE id = 2;
-- id | kind
-- 2 | view
