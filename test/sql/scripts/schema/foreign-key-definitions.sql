CREATE TABLE parent (id INT PRIMARY KEY, code CHAR(3), loose INT, UNIQUE (code));
# A foreign key brings an index, unless one is there.
CREATE TABLE child (id INT PRIMARY KEY, parent_id INT, code VARCHAR(5), FOREIGN KEY (parent_id) REFERENCES parent (ID) ON DELETE CASCADE, CONSTRAINT by_code FOREIGN KEY (code) REFERENCES parent (code), FOREIGN KEY (id) REFERENCES child (id));
CREATE INDEX wider ON child (parent_id, code);
SHOW CREATE TABLE child;
-- Table | Create Table
-- child | CREATE TABLE `child` (
--     `id` int NOT NULL,
--     `parent_id` int DEFAULT NULL,
--     `code` varchar(5) DEFAULT NULL,
--     PRIMARY KEY (`id`),
--     KEY `by_code` (`code`),
--     KEY `wider` (`parent_id`,`code`),
--     CONSTRAINT `by_code` FOREIGN KEY (`code`) REFERENCES `parent` (`code`),
--     CONSTRAINT `child_ibfk_1` FOREIGN KEY (`parent_id`) REFERENCES `parent` (`id`) ON DELETE CASCADE,
--     CONSTRAINT `child_ibfk_2` FOREIGN KEY (`id`) REFERENCES `child` (`id`)
--   ) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci
# What the two sides must have.
CREATE TABLE t (a INT, FOREIGN KEY (a) REFERENCES missing (id));
-- error 1824: Failed to open the referenced table 'missing'
CREATE TABLE t (a INT, FOREIGN KEY (a) REFERENCES parent (missing));
-- error 3734: Failed to add the foreign key constraint. Missing column 'missing' for constraint 't_ibfk_1' in the referenced table 'parent'
CREATE TABLE t (a INT, FOREIGN KEY (a) REFERENCES parent (loose));
-- error 1822: Failed to add the foreign key constraint. Missing index for constraint 't_ibfk_1' in the referenced table 'parent'
CREATE TABLE t (a INT UNSIGNED, FOREIGN KEY (a) REFERENCES parent (id));
-- error 3780: Referencing column 'a' and referenced column 'id' in foreign key constraint 't_ibfk_1' are incompatible.
CREATE TABLE t (a INT NOT NULL, FOREIGN KEY (a) REFERENCES parent (id) ON DELETE SET NULL);
-- error 1830: Column 'a' cannot be NOT NULL: needed in a foreign key constraint 't_ibfk_1' SET NULL
CREATE TABLE t (a INT, CONSTRAINT by_code FOREIGN KEY (a) REFERENCES parent (id));
-- error 1826: Duplicate foreign key constraint name 'by_code'
CREATE TEMPORARY TABLE t (a INT, FOREIGN KEY (a) REFERENCES parent (id));
-- error 1215: Cannot add foreign key constraint
# What a key keeps from being dropped or changed.
DROP TABLE parent;
-- error 3730: Cannot drop table 'parent' referenced by a foreign key constraint 'by_code' on table 'child'.
TRUNCATE parent;
-- error 1701: Cannot truncate a table referenced in a foreign key constraint (`test`.`child`, CONSTRAINT `by_code`)
DROP INDEX wider ON child;
-- error 1553: Cannot drop index 'wider': needed in a foreign key constraint
DROP INDEX code ON parent;
-- error 1553: Cannot drop index 'code': needed in a foreign key constraint
ALTER TABLE child DROP parent_id;
-- error 1828: Cannot drop column 'parent_id': needed in a foreign key constraint 'child_ibfk_1'
ALTER TABLE parent DROP code;
-- error 1829: Cannot drop column 'code': needed in a foreign key constraint 'by_code' of table 'child'
ALTER TABLE parent MODIFY id BIGINT;
-- error 3780: Referencing column 'parent_id' and referenced column 'id' in foreign key constraint 'child_ibfk_1' are incompatible.
# Keys follow renamed tables and columns.
ALTER TABLE parent RENAME COLUMN id TO number;
RENAME TABLE parent TO mother, child TO daughter;
SELECT CONSTRAINT_NAME, TABLE_NAME, COLUMN_NAME, REFERENCED_TABLE_NAME, REFERENCED_COLUMN_NAME FROM information_schema.KEY_COLUMN_USAGE WHERE TABLE_SCHEMA = DATABASE() AND REFERENCED_TABLE_NAME IS NOT NULL;
-- CONSTRAINT_NAME | TABLE_NAME | COLUMN_NAME | REFERENCED_TABLE_NAME | REFERENCED_COLUMN_NAME
-- by_code | daughter | code | mother | code
-- daughter_ibfk_1 | daughter | parent_id | mother | number
-- daughter_ibfk_2 | daughter | id | daughter | id
INSERT INTO daughter VALUES (1, 1, NULL);
-- error 1452: Cannot add or update a child row: a foreign key constraint fails (`test`.`daughter`, CONSTRAINT `daughter_ibfk_1` FOREIGN KEY (`parent_id`) REFERENCES `mother` (`number`) ON DELETE CASCADE)
# A new key is checked against the rows, unless foreign_key_checks is off.
CREATE TABLE orphan (a INT);
INSERT INTO orphan VALUES (5);
-- ok: 1
ALTER TABLE orphan ADD FOREIGN KEY (a) REFERENCES mother (number);
-- error 1452: Cannot add or update a child row: a foreign key constraint fails (`test`.`orphan`, CONSTRAINT `orphan_ibfk_1` FOREIGN KEY (`a`) REFERENCES `mother` (`number`))
SET foreign_key_checks = 0;
ALTER TABLE orphan ADD FOREIGN KEY (a) REFERENCES mother (number);
DROP TABLE mother;
CREATE TABLE mother (number BIGINT PRIMARY KEY, code CHAR(3) UNIQUE);
-- error 3780: Referencing column 'parent_id' and referenced column 'number' in foreign key constraint 'daughter_ibfk_1' are incompatible.
CREATE TABLE mother (number INT PRIMARY KEY, code CHAR(3) UNIQUE);
SET foreign_key_checks = 1;
ALTER TABLE orphan DROP FOREIGN KEY orphan_ibfk_1;
DROP TABLE mother, daughter;
