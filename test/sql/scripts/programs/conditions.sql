CREATE TABLE t (id INT PRIMARY KEY);
INSERT INTO t VALUES (1);
-- ok: 1
DELIMITER //
# The closest handler wins: a number, then a state, then a class. EXIT leaves the block that declares it.
CREATE PROCEDURE choose()
BEGIN
  DECLARE trail TEXT DEFAULT '';
  DECLARE duplicate CONDITION FOR 1062;
  DECLARE CONTINUE HANDLER FOR SQLEXCEPTION SET trail = CONCAT(trail, 'any ');
  DECLARE CONTINUE HANDLER FOR duplicate SET trail = CONCAT(trail, 'duplicate ');
  DECLARE CONTINUE HANDLER FOR SQLWARNING SET trail = CONCAT(trail, 'warning ');
  INSERT INTO t VALUES (1);
  SELECT * FROM missing;
  DO 1 + 'x';
  IF (SELECT 1 UNION SELECT 2) THEN SET trail = 'then'; ELSE SET trail = 'else'; END IF;
  BEGIN
    DECLARE EXIT HANDLER FOR SQLSTATE '23000' BEGIN SET trail = CONCAT(trail, 'inner '); INSERT INTO t VALUES (1); END;
    INSERT INTO t VALUES (1);
    SET trail = 'not reached';
  END;
  SELECT trail;
END//
CALL choose()//
-- trail
-- duplicate any warning any inner duplicate
SHOW WARNINGS//
-- Level | Code | Message

CREATE PROCEDURE transfer()
BEGIN
  DECLARE EXIT HANDLER FOR SQLEXCEPTION
  BEGIN
    GET DIAGNOSTICS CONDITION 1 @state = RETURNED_SQLSTATE, @errno = MYSQL_ERRNO;
    ROLLBACK;
    GET STACKED DIAGNOSTICS CONDITION 1 @text = MESSAGE_TEXT;
    RESIGNAL SET MESSAGE_TEXT = 'the transfer failed';
  END;
  START TRANSACTION;
  INSERT INTO t VALUES (2);
  INSERT INTO t VALUES (1);
  COMMIT;
END//
CALL transfer()//
-- error 1062: the transfer failed
SELECT @state, @errno, @text, COUNT(*) FROM t//
-- @state | @errno | @text | COUNT(*)
-- 23000 | 1062 | Duplicate entry '1' for key 't.PRIMARY' | 1

SIGNAL SQLSTATE '45000'//
-- error 1644: Unhandled user-defined exception condition
SIGNAL SQLSTATE '45001' SET MESSAGE_TEXT = 'no', MYSQL_ERRNO = 5001, TABLE_NAME = 't'//
-- error 5001: no
GET DIAGNOSTICS CONDITION 1 @table = TABLE_NAME//
SELECT @table//
-- @table
-- t
SIGNAL SQLSTATE '01000' SET MESSAGE_TEXT = 'careful'//
SHOW WARNINGS//
-- Level | Code | Message
-- Warning | 1642 | careful
RESIGNAL//
-- error 1645: RESIGNAL when handler not active
INSERT INTO t VALUES (7), (8)//
-- ok: 2
GET DIAGNOSTICS @rows = ROW_COUNT, @conditions = NUMBER//
SELECT @rows, @conditions//
-- @rows | @conditions
-- 2 | 0
