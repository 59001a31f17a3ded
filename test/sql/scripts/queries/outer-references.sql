CREATE TABLE shelf (id INT PRIMARY KEY, room INT NOT NULL);
INSERT INTO shelf VALUES (1, 10), (2, 10), (3, 20);
-- ok: 3
CREATE TABLE book (id INT PRIMARY KEY, shelf INT);
INSERT INTO book VALUES (1, 1), (2, 1), (3, 3);
-- ok: 3

# An outer join makes every column of a lateral table NULL, even one that came from the left.
SELECT s.id, b.* FROM shelf s LEFT JOIN LATERAL (SELECT s.room, id FROM book WHERE shelf = s.id) b ON TRUE ORDER BY 1, 3;
-- id | room | id
-- 1 | 10 | 1
-- 1 | 10 | 2
-- 2 | NULL | NULL
-- 3 | 20 | 3

# A subquery sees a totalled key as NULL.
SELECT shelf, (SELECT room FROM shelf s WHERE s.id = b.shelf) AS room, shelf IN (SELECT id FROM shelf) AS known, COUNT(*)
FROM book b GROUP BY shelf WITH ROLLUP;
-- shelf | room | known | COUNT(*)
-- 1 | 10 | 1 | 2
-- 3 | 20 | 1 | 1
-- NULL | NULL | NULL | 3
SELECT IFNULL(shelf, 0) AS place, IFNULL(shelf, 0) IN (SELECT id FROM shelf) AS known FROM book GROUP BY place WITH ROLLUP;
-- place | known
-- 1 | 1
-- 3 | 1
-- NULL | NULL

# A subquery with effects runs for each row. A table that it materialises is filled once.
SET @n = 0;
SELECT id, (SELECT @n := @n + 1 FROM book LIMIT 1) AS turn FROM shelf;
-- id | turn
-- 1 | 1
-- 2 | 2
-- 3 | 3
SELECT @n := id AS upto, (SELECT COUNT(*) FROM book WHERE id <= @n) AS books FROM shelf;
-- upto | books
-- 1 | 1
-- 2 | 2
-- 3 | 3
SELECT COUNT(DISTINCT (SELECT RAND() FROM book ORDER BY RAND() LIMIT 1)) AS draws FROM shelf;
-- draws
-- 3
SELECT COUNT(DISTINCT (SELECT r FROM (SELECT RAND() AS r FROM book LIMIT 1) d)) AS draws FROM shelf;
-- draws
-- 1
SELECT (SELECT RAND()) AS r FROM shelf HAVING r <> r;
-- r

# A hexadecimal literal is a number beside numbers, and is not the string with the same bytes.
SELECT 0x0a IN (SELECT room FROM shelf) AS found, SUM(0x32), SUM('2') FROM book;
-- found | SUM(0x32) | SUM('2')
-- 1 | 150 | 6

# A recursion may mix UNION ALL with a final UNION DISTINCT.
WITH RECURSIVE r (n) AS (SELECT 1 UNION ALL SELECT n * 2 FROM r WHERE n < 4 UNION SELECT n + 1 FROM r WHERE n < 4)
SELECT * FROM r ORDER BY n;
-- n
-- 1
-- 2
-- 3
-- 4
-- 6

SELECT 1 AS `  padded`;
-- padded
-- 1
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1466 | Leading spaces are removed from name '  padded'
SELECT * FROM JSON_TABLE(7, '$' COLUMNS (n INT PATH '$')) j;
-- error 3146: Invalid data type for JSON data in argument 1 to function json_table; a JSON string or JSON type is required.
