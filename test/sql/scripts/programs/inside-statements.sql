CREATE TABLE entry (n INT);
DELIMITER //
CREATE FUNCTION undo_callers() RETURNS INT DETERMINISTIC BEGIN ROLLBACK TO mark; RETURN 0; END//
CREATE FUNCTION try_twice() RETURNS INT DETERMINISTIC BEGIN
  INSERT INTO entry VALUES (10);
  SAVEPOINT mark;
  INSERT INTO entry VALUES (11);
  ROLLBACK TO mark;
  RETURN 0;
END//
CREATE PROCEDURE commit_by_setting() SET autocommit = 1//
CREATE FUNCTION commits() RETURNS INT DETERMINISTIC BEGIN CALL commit_by_setting(); RETURN 0; END//
CREATE FUNCTION flushes() RETURNS INT DETERMINISTIC BEGIN FLUSH STATUS; RETURN 0; END//
-- error 1336: FLUSH is not allowed in stored function or trigger
CREATE FUNCTION analyzes() RETURNS INT DETERMINISTIC BEGIN ANALYZE TABLE entry; RETURN 0; END//
-- error 1415: Not allowed to return a result set from a function
CREATE PROCEDURE shadow(n INT) BEGIN DECLARE n INT DEFAULT n + 1; SELECT n; END//
CREATE PROCEDURE divide(n INT) BEGIN DECLARE q INT; SET q = 6 / n; SELECT q; END//
CREATE PROCEDURE first_rows(n INT) SELECT 1 AS one LIMIT n//
CREATE PROCEDURE first_days(n DATE) SELECT 1 AS one LIMIT n//
DELIMITER ;

# A function has savepoints of its own, also under autocommit, and cannot end its caller's transaction.
DO try_twice();
SET autocommit = 0;
SAVEPOINT mark;
INSERT INTO entry VALUES (1);
-- ok: 1
SELECT undo_callers();
-- error 1305: SAVEPOINT mark does not exist
SELECT commits();
-- error 1445: Not allowed to set autocommit from a stored function or trigger
DO try_twice();
SELECT n FROM entry;
-- n
-- 10
-- 1
-- 10
ROLLBACK TO mark;
SELECT n FROM entry;
-- n
-- 10

CALL shadow(1);
-- n
-- 2
CALL divide(0);
-- error 1365: Division by 0
CALL first_rows(NULL);
-- one
CALL first_days('2024-01-01');
-- error 1691: A variable of a non-integer based type in LIMIT clause
