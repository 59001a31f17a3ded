CREATE TABLE t (id INT PRIMARY KEY, name VARCHAR(10));
INSERT INTO t VALUES (1, 'a'), (2, 'b'), (3, 'c');
-- ok: 3
DELIMITER //
CREATE PROCEDURE describe_rows(IN least INT, OUT total INT, INOUT note VARCHAR(20))
BEGIN
  DECLARE id INT DEFAULT 100;
  SELECT COUNT(*) INTO total FROM t WHERE t.id >= least;
  SELECT id, name FROM t WHERE t.id >= least LIMIT least;
  SELECT total * 2 AS twice;
  SET note = CONCAT(note, '!'), @seen = note;
END//
SET @note = 'hi'//
CALL describe_rows(2, @total, @note)//
-- id | name
-- 100 | b
-- 100 | c
-- twice
-- 4
SELECT @total, @note, @seen//
-- @total | @note | @seen
-- 2 | hi! | hi!
CALL describe_rows(2, 3, @note)//
-- error 1414: OUT or INOUT argument 2 for routine test.describe_rows is not a variable or NEW pseudo-variable in BEFORE trigger
CALL describe_rows(2)//
-- error 1318: Incorrect number of arguments for PROCEDURE test.describe_rows; expected 3, got 1
CALL describe_rows('x', @total, @note)//
-- error 1366: Incorrect integer value: 'x' for column 'least' at row 1
CALL missing()//
-- error 1305: PROCEDURE test.missing does not exist
PREPARE again FROM 'CALL describe_rows(3, ?, ?)'//
EXECUTE again USING @total, @note//
-- id | name
-- 100 | c
-- twice
-- 2
SELECT @total, @note//
-- @total | @note
-- 1 | hi!!

CREATE PROCEDURE flow(n INT)
BEGIN
  DECLARE i INT DEFAULT 0;
  DECLARE trail TEXT DEFAULT '';
  counting: LOOP
    SET i = i + 1;
    IF i = 2 THEN ITERATE counting; ELSEIF i > n THEN LEAVE counting; END IF;
    CASE i WHEN 1 THEN SET trail = CONCAT(trail, 'one '); WHEN 3 THEN SET trail = CONCAT(trail, 'three '); END CASE;
  END LOOP;
  WHILE i > 2 DO SET i = i - 1, trail = CONCAT(trail, 'w'); END WHILE;
  REPEAT SET trail = CONCAT(trail, 'r'); UNTIL TRUE END REPEAT;
  SELECT trail;
END//
CALL flow(3)//
-- trail
-- one three wwr
CALL flow(4)//
-- error 1339: Case not found for CASE statement

# A cursor holds the rows of the moment when it was opened.
CREATE PROCEDURE names(OUT list TEXT)
BEGIN
  DECLARE done BOOL DEFAULT FALSE;
  DECLARE one VARCHAR(10);
  DECLARE each_row CURSOR FOR SELECT name FROM t ORDER BY id DESC;
  DECLARE CONTINUE HANDLER FOR NOT FOUND SET done = TRUE;
  OPEN each_row;
  DELETE FROM t WHERE id = 3;
  reading: LOOP
    FETCH each_row INTO one;
    IF done THEN LEAVE reading; END IF;
    SET list = CONCAT_WS(',', list, one);
  END LOOP;
END//
CALL names(@list)//
-- ok: 1
SELECT @list//
-- @list
-- c,b,a

# Each statement commits by itself, so what came before a failure stays.
CREATE PROCEDURE two_rows() BEGIN INSERT INTO t VALUES (4, 'd'); INSERT INTO t VALUES (5, 'e'), (1, 'again'); END//
CALL two_rows()//
-- error 1062: Duplicate entry '1' for key 't.PRIMARY'
SELECT id FROM t//
-- id
-- 1
-- 2
-- 4

CREATE PROCEDURE dynamic(name TEXT) BEGIN SET @sql = CONCAT('SELECT MAX(name) AS top FROM ', name); PREPARE s FROM @sql; EXECUTE s; END//
CALL dynamic('t')//
-- top
-- d

CREATE PROCEDURE factorial(n INT, OUT result BIGINT)
IF n <= 1 THEN SET result = 1; ELSE CALL factorial(n - 1, result); SET result = result * n; END IF//
CALL factorial(5, @f)//
-- error 1456: Recursive limit 0 (as set by the max_sp_recursion_depth variable) was exceeded for routine factorial
SET max_sp_recursion_depth = 10//
CALL factorial(5, @f)//
SELECT @f//
-- @f
-- 120

CREATE PROCEDURE bad() BEGIN LEAVE nowhere; END//
-- error 1308: LEAVE with no matching label: nowhere
CREATE PROCEDURE bad() BEGIN DECLARE a, A INT; END//
-- error 1331: Duplicate variable: A
CREATE PROCEDURE bad() BEGIN DECLARE c CURSOR FOR SELECT 1; DECLARE a INT; END//
-- error 1337: Variable or condition declaration after cursor or handler declaration
CREATE PROCEDURE bad() RETURN 1//
-- error 1313: RETURN is only allowed in a FUNCTION
CREATE PROCEDURE FLOW() BEGIN END//
-- error 1304: PROCEDURE FLOW already exists
ALTER PROCEDURE dynamic COMMENT 'it''s dynamic' SQL SECURITY INVOKER//
SHOW CREATE PROCEDURE dynamic//
-- Procedure | sql_mode | Create Procedure | character_set_client | collation_connection | Database Collation
-- dynamic | ONLY_FULL_GROUP_BY,STRICT_TRANS_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION | CREATE DEFINER=`root`@`localhost` PROCEDURE `dynamic`(name TEXT)
--       SQL SECURITY INVOKER
--       COMMENT 'it\'s dynamic'
--   BEGIN SET @sql = CONCAT('SELECT MAX(name) AS top FROM ', name); PREPARE s FROM @sql; EXECUTE s; END | utf8mb4 | utf8mb4_0900_ai_ci | utf8mb4_0900_ai_ci
SELECT specific_name, ordinal_position, parameter_mode, parameter_name, dtd_identifier FROM information_schema.parameters WHERE specific_name = 'describe_rows'//
-- SPECIFIC_NAME | ORDINAL_POSITION | PARAMETER_MODE | PARAMETER_NAME | DTD_IDENTIFIER
-- describe_rows | 1 | IN | least | int
-- describe_rows | 2 | OUT | total | int
-- describe_rows | 3 | INOUT | note | varchar(20)
DROP PROCEDURE flow//
DROP PROCEDURE flow//
-- error 1305: PROCEDURE test.flow does not exist
