CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(10) NOT NULL, UNIQUE (name));
CREATE TABLE log (id INT AUTO_INCREMENT PRIMARY KEY, entry VARCHAR(40));
ALTER TABLE log AUTO_INCREMENT = 100;
DELIMITER //
CREATE TRIGGER name_it BEFORE INSERT ON t FOR EACH ROW SET NEW.name = IFNULL(NEW.name, CONCAT('id', NEW.id))//
CREATE TRIGGER shout BEFORE INSERT ON t FOR EACH ROW PRECEDES name_it SET NEW.name = UPPER(NEW.name)//
CREATE TRIGGER added AFTER INSERT ON t FOR EACH ROW INSERT INTO log (entry) VALUES (CONCAT('+', NEW.id, NEW.name))//
CREATE TRIGGER changed AFTER UPDATE ON t FOR EACH ROW INSERT INTO log (entry) VALUES (CONCAT(OLD.name, '>', NEW.name))//
CREATE TRIGGER removing BEFORE DELETE ON t FOR EACH ROW
BEGIN
  INSERT INTO log (entry) VALUES (CONCAT('-', OLD.id));
  IF OLD.name = 'KEEP' THEN SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'it must stay'; END IF;
END//
DELIMITER ;
INSERT INTO t (name) VALUES ('a'), (NULL), ('keep');
-- ok: 3, id 1
SELECT *, LAST_INSERT_ID() FROM t ORDER BY id;
-- id | name | LAST_INSERT_ID()
-- 1 | A | 1
-- 2 | id0 | 1
-- 3 | KEEP | 1
UPDATE t SET name = 'b' WHERE id = 1;
-- ok: 1
UPDATE t SET name = name WHERE id = 2;
REPLACE INTO t VALUES (1, 'c');
-- ok: 2, id 1
INSERT INTO t VALUES (1, 'x') ON DUPLICATE KEY UPDATE name = 'd';
-- ok: 2, id 1

# A trigger that fails undoes its statement, and what the triggers before it wrote.
DELETE FROM t ORDER BY id;
-- error 1644: it must stay
SELECT COUNT(*) FROM t;
-- COUNT(*)
-- 3
SELECT entry FROM log ORDER BY id;
-- entry
-- +1A
-- +2id0
-- +3KEEP
-- A>b
-- id0>id0
-- -1
-- +1C
-- C>d

CREATE TRIGGER bad AFTER INSERT ON t FOR EACH ROW SET NEW.name = 'x';
-- error 1362: Updating of NEW row is not allowed in after trigger
CREATE TRIGGER bad BEFORE INSERT ON t FOR EACH ROW SET @x = OLD.name;
-- error 1363: There is no OLD row in on INSERT trigger
CREATE TRIGGER bad BEFORE INSERT ON t FOR EACH ROW SET @x = NEW.missing;
-- error 1054: Unknown column 'missing' in 'NEW'
CREATE TRIGGER added BEFORE INSERT ON log FOR EACH ROW DO 1;
-- error 1359: Trigger already exists
CREATE TRIGGER own_table BEFORE INSERT ON log FOR EACH ROW DELETE FROM log;
INSERT INTO log (entry) VALUES ('x');
-- error 1442: Can't update table 'log' in stored function/trigger because it is already used by statement which invoked this stored function/trigger.
DROP TRIGGER own_table;
SELECT trigger_name, event_manipulation, action_timing, action_order FROM information_schema.triggers WHERE trigger_schema = 'test';
-- TRIGGER_NAME | EVENT_MANIPULATION | ACTION_TIMING | ACTION_ORDER
-- shout | INSERT | BEFORE | 1
-- name_it | INSERT | BEFORE | 2
-- added | INSERT | AFTER | 1
-- changed | UPDATE | AFTER | 1
-- removing | DELETE | BEFORE | 1

# A BEFORE trigger may fill a NOT NULL column that the insert left out. It sees that column as NULL.
CREATE TABLE ticket (id INT, code VARCHAR(9) NOT NULL);
CREATE TRIGGER coded BEFORE INSERT ON ticket FOR EACH ROW SET NEW.code = IFNULL(NEW.code, CONCAT('T', NULLIF(NEW.id, 0)));
INSERT INTO ticket (id) VALUES (1), (2);
-- ok: 2
INSERT INTO ticket (id) VALUES (0);
-- error 1364: Field 'code' doesn't have a default value
SELECT * FROM ticket;
-- id | code
-- 1 | T1
-- 2 | T2

# It sees what ON UPDATE CURRENT_TIMESTAMP is about to store.
CREATE TABLE page (hits INT, seen DATETIME ON UPDATE CURRENT_TIMESTAMP);
CREATE TRIGGER watch BEFORE UPDATE ON page FOR EACH ROW SET @seen = NEW.seen;
INSERT INTO page (hits) VALUES (0);
-- ok: 1
UPDATE page SET hits = 1;
-- ok: 1
SELECT seen = @seen AS same FROM page;
-- same
-- 1
