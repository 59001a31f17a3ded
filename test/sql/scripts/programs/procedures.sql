CREATE TABLE t (id INT PRIMARY KEY, name VARCHAR(10));
INSERT INTO t VALUES (1, 'a'), (2, 'b'), (3, 'c');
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
SELECT @total, @note, @seen//
CALL describe_rows(2, 3, @note)//
CALL describe_rows(2)//
CALL describe_rows('x', @total, @note)//
CALL missing()//
PREPARE again FROM 'CALL describe_rows(3, ?, ?)'//
EXECUTE again USING @total, @note//
SELECT @total, @note//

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
CALL flow(4)//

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
SELECT @list//

# Each statement commits by itself, so what came before a failure stays.
CREATE PROCEDURE two_rows() BEGIN INSERT INTO t VALUES (4, 'd'); INSERT INTO t VALUES (5, 'e'), (1, 'again'); END//
CALL two_rows()//
SELECT id FROM t//

CREATE PROCEDURE dynamic(name TEXT) BEGIN SET @sql = CONCAT('SELECT MAX(name) AS top FROM ', name); PREPARE s FROM @sql; EXECUTE s; END//
CALL dynamic('t')//

CREATE PROCEDURE factorial(n INT, OUT result BIGINT)
IF n <= 1 THEN SET result = 1; ELSE CALL factorial(n - 1, result); SET result = result * n; END IF//
CALL factorial(5, @f)//
SET max_sp_recursion_depth = 10//
CALL factorial(5, @f)//
SELECT @f//

CREATE PROCEDURE bad() BEGIN LEAVE nowhere; END//
CREATE PROCEDURE bad() BEGIN DECLARE a, A INT; END//
CREATE PROCEDURE bad() BEGIN DECLARE c CURSOR FOR SELECT 1; DECLARE a INT; END//
CREATE PROCEDURE bad() RETURN 1//
CREATE PROCEDURE FLOW() BEGIN END//
ALTER PROCEDURE dynamic COMMENT 'it''s dynamic' SQL SECURITY INVOKER//
SHOW CREATE PROCEDURE dynamic//
SELECT specific_name, ordinal_position, parameter_mode, parameter_name, dtd_identifier FROM information_schema.parameters WHERE specific_name = 'describe_rows'//
DROP PROCEDURE flow//
DROP PROCEDURE flow//
