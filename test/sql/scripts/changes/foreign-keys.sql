CREATE TABLE parent (id INT PRIMARY KEY);
CREATE TABLE child (id INT PRIMARY KEY, p INT, FOREIGN KEY (p) REFERENCES parent (id) ON DELETE CASCADE ON UPDATE CASCADE);
CREATE TABLE orphan (id INT PRIMARY KEY, c INT, FOREIGN KEY (c) REFERENCES child (id) ON DELETE SET NULL);
CREATE TABLE guard (p INT, FOREIGN KEY (p) REFERENCES parent (id));
INSERT INTO parent VALUES (1), (2), (3);
-- ok: 3
INSERT INTO child VALUES (10, 1), (11, 1), (20, 2), (30, NULL);
-- ok: 4
INSERT INTO orphan VALUES (100, 10), (200, 20);
-- ok: 2
INSERT INTO guard VALUES (2);
-- ok: 1

INSERT INTO child VALUES (40, 4);
-- error 1452: Cannot add or update a child row: a foreign key constraint fails (`test`.`child`, CONSTRAINT `child_ibfk_1` FOREIGN KEY (`p`) REFERENCES `parent` (`id`) ON DELETE CASCADE ON UPDATE CASCADE)
UPDATE child SET p = 4 WHERE id = 10;
-- error 1452: Cannot add or update a child row: a foreign key constraint fails (`test`.`child`, CONSTRAINT `child_ibfk_1` FOREIGN KEY (`p`) REFERENCES `parent` (`id`) ON DELETE CASCADE ON UPDATE CASCADE)
INSERT IGNORE INTO child VALUES (40, 4), (41, 3);
-- ok: 1

UPDATE parent SET id = 5 WHERE id = 1;
-- ok: 1
SELECT * FROM child ORDER BY id;
-- id | p
-- 10 | 5
-- 11 | 5
-- 20 | 2
-- 30 | NULL
-- 41 | 3
UPDATE child SET id = 12 WHERE id = 10;
-- error 1451: Cannot delete or update a parent row: a foreign key constraint fails (`test`.`orphan`, CONSTRAINT `orphan_ibfk_1` FOREIGN KEY (`c`) REFERENCES `child` (`id`) ON DELETE SET NULL)

# The cascade that ran before the refusal is undone.
DELETE FROM parent WHERE id = 2;
-- error 1451: Cannot delete or update a parent row: a foreign key constraint fails (`test`.`guard`, CONSTRAINT `guard_ibfk_1` FOREIGN KEY (`p`) REFERENCES `parent` (`id`))
DELETE IGNORE FROM parent;
-- ok: 2
SELECT * FROM child ORDER BY id;
-- id | p
-- 20 | 2
-- 30 | NULL
SELECT * FROM orphan;
-- id | c
-- 100 | NULL
-- 200 | 20

SET foreign_key_checks = 0;
INSERT INTO guard VALUES (99);
-- ok: 1
DELETE FROM parent;
-- ok: 1
SET foreign_key_checks = 1;

# A row may be its own parent, and a cascade may run down one table.
CREATE TABLE tree (id INT PRIMARY KEY, up INT, FOREIGN KEY (up) REFERENCES tree (id) ON DELETE CASCADE ON UPDATE CASCADE);
INSERT INTO tree VALUES (1, 1), (2, 1), (3, 2), (4, NULL);
-- ok: 4
UPDATE tree SET id = 9 WHERE id = 2;
-- error 1451: Cannot delete or update a parent row: a foreign key constraint fails (`test`.`tree`, CONSTRAINT `tree_ibfk_1` FOREIGN KEY (`up`) REFERENCES `tree` (`id`) ON DELETE CASCADE ON UPDATE CASCADE)
DELETE FROM tree WHERE id = 1;
-- ok: 1
SELECT * FROM tree;
-- id | up
-- 4 | NULL
INSERT INTO tree WITH RECURSIVE n (i) AS (SELECT 5 UNION ALL SELECT i + 1 FROM n WHERE i < 30) SELECT i, i - 1 FROM n;
-- ok: 26
DELETE FROM tree WHERE id = 4;
-- error 3008: Foreign key cascade delete/update exceeds max depth of 15.
