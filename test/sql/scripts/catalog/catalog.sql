CREATE TABLE author (id INT UNSIGNED AUTO_INCREMENT PRIMARY KEY, name VARCHAR(40) NOT NULL UNIQUE COMMENT 'in full') COMMENT 'people';
CREATE TABLE book (id BIGINT PRIMARY KEY, author_id INT UNSIGNED, title TEXT, price DECIMAL(6,2) DEFAULT 0 CHECK (price >= 0), added DATETIME(3) DEFAULT NOW(3), KEY by_title (title(10), price DESC), CONSTRAINT written_by FOREIGN KEY (author_id) REFERENCES author (id) ON DELETE SET NULL);
INSERT INTO author (name) VALUES ('a'), ('b');
-- ok: 2, id 1
ANALYZE TABLE author, missing;
-- Table | Op | Msg_type | Msg_text
-- test.author | analyze | status | OK
-- test.missing | analyze | Error | Table 'test.missing' doesn't exist
-- test.missing | analyze | status | Operation failed
SELECT TABLE_NAME, TABLE_TYPE, ENGINE, ROW_FORMAT, TABLE_ROWS, DATA_LENGTH, AUTO_INCREMENT, TABLE_COMMENT FROM information_schema.TABLES WHERE TABLE_SCHEMA = DATABASE();
-- TABLE_NAME | TABLE_TYPE | ENGINE | ROW_FORMAT | TABLE_ROWS | DATA_LENGTH | AUTO_INCREMENT | TABLE_COMMENT
-- author | BASE TABLE | InnoDB | Dynamic | 2 | 16384 | 3 | people
-- book | BASE TABLE | InnoDB | Dynamic | 0 | 16384 | NULL |
SELECT COLUMN_NAME, COLUMN_DEFAULT, DATA_TYPE, CHARACTER_MAXIMUM_LENGTH, NUMERIC_PRECISION, NUMERIC_SCALE, DATETIME_PRECISION, COLUMN_KEY, EXTRA FROM INFORMATION_SCHEMA.columns WHERE table_schema = DATABASE() AND table_name = 'book';
-- COLUMN_NAME | COLUMN_DEFAULT | DATA_TYPE | CHARACTER_MAXIMUM_LENGTH | NUMERIC_PRECISION | NUMERIC_SCALE | DATETIME_PRECISION | COLUMN_KEY | EXTRA
-- id | NULL | bigint | NULL | 19 | 0 | NULL | PRI |
-- author_id | NULL | int | NULL | 10 | 0 | NULL | MUL |
-- title | NULL | text | 65535 | NULL | NULL | NULL | MUL |
-- price | 0.00 | decimal | NULL | 6 | 2 | NULL |  |
-- added | CURRENT_TIMESTAMP(3) | datetime | NULL | NULL | NULL | 3 |  | DEFAULT_GENERATED
SELECT c.TABLE_NAME, CONSTRAINT_NAME, CONSTRAINT_TYPE, UNIQUE_CONSTRAINT_NAME, DELETE_RULE, CHECK_CLAUSE FROM information_schema.TABLE_CONSTRAINTS c LEFT JOIN information_schema.REFERENTIAL_CONSTRAINTS USING (CONSTRAINT_SCHEMA, CONSTRAINT_NAME) LEFT JOIN information_schema.CHECK_CONSTRAINTS USING (CONSTRAINT_SCHEMA, CONSTRAINT_NAME) WHERE c.TABLE_SCHEMA = DATABASE() ORDER BY 1, 2;
-- TABLE_NAME | CONSTRAINT_NAME | CONSTRAINT_TYPE | UNIQUE_CONSTRAINT_NAME | DELETE_RULE | CHECK_CLAUSE
-- author | name | UNIQUE | NULL | NULL | NULL
-- author | PRIMARY | PRIMARY KEY | NULL | NULL | NULL
-- book | book_chk_1 | CHECK | NULL | NULL | (`price` >= 0)
-- book | PRIMARY | PRIMARY KEY | NULL | NULL | NULL
-- book | written_by | FOREIGN KEY | PRIMARY | SET NULL | NULL
SHOW FULL COLUMNS FROM author;
-- Field | Type | Collation | Null | Key | Default | Extra | Privileges | Comment
-- id | int unsigned | NULL | NO | PRI | NULL | auto_increment | select,insert,update,references |
-- name | varchar(40) | utf8mb4_0900_ai_ci | NO | UNI | NULL |  | select,insert,update,references | in full
SHOW COLUMNS FROM book LIKE 'A%';
-- Field | Type | Null | Key | Default | Extra
-- author_id | int unsigned | YES | MUL | NULL |
-- added | datetime(3) | YES |  | CURRENT_TIMESTAMP(3) | DEFAULT_GENERATED
SHOW INDEX FROM book WHERE Key_name <> 'PRIMARY';
-- Table | Non_unique | Key_name | Seq_in_index | Column_name | Collation | Cardinality | Sub_part | Packed | Null | Index_type | Comment | Index_comment | Visible | Expression
-- book | 1 | by_title | 1 | title | A | 0 | 10 | NULL | YES | BTREE |  |  | YES | NULL
-- book | 1 | by_title | 2 | price | D | 0 | NULL | NULL | YES | BTREE |  |  | YES | NULL
-- book | 1 | written_by | 1 | author_id | A | 0 | NULL | NULL | YES | BTREE |  |  | YES | NULL
SHOW COLUMNS FROM missing;
-- error 1146: Table 'test.missing' doesn't exist
SHOW TABLES FROM missing;
-- error 1049: Unknown database 'missing'
SHOW DATABASES LIKE '%schema';
-- Database (%schema)
-- information_schema
-- performance_schema
SHOW TABLES FROM information_schema LIKE 'COL%NS';
-- Tables_in_information_schema (COL%NS)
-- COLLATIONS
-- COLUMNS
SHOW COLLATION WHERE Charset = 'latin1' AND `Default` = 'Yes';
-- Collation | Charset | Id | Default | Compiled | Sortlen | Pad_attribute
-- latin1_swedish_ci | latin1 | 8 | Yes | Yes | 1 | PAD SPACE
SHOW CHARACTER SET LIKE 'utf8%';
-- Charset | Description | Default collation | Maxlen
-- utf8mb3 | UTF-8 Unicode | utf8mb3_general_ci | 3
-- utf8mb4 | UTF-8 Unicode | utf8mb4_0900_ai_ci | 4
SHOW ENGINES;
-- Engine | Support | Comment | Transactions | XA | Savepoints
-- InnoDB | DEFAULT | Supports transactions, row-level locking, and foreign keys | YES | YES | YES
SHOW TRIGGERS;
-- Trigger | Event | Table | Statement | Timing | Created | sql_mode | Definer | character_set_client | collation_connection | Database Collation
SHOW EVENTS;
-- Db | Name | Definer | Time zone | Type | Execute at | Interval value | Interval field | Starts | Ends | Status | Originator | character_set_client | collation_connection | Database Collation
SHOW PROCEDURE STATUS WHERE Db = DATABASE();
-- Db | Name | Type | Definer | Modified | Created | Security_type | Comment | character_set_client | collation_connection | Database Collation
SELECT COMMAND, STATE, LEFT(INFO, 14) FROM information_schema.PROCESSLIST WHERE ID = CONNECTION_ID();
-- COMMAND | STATE | LEFT(INFO, 14)
-- Query | executing | SELECT COMMAND
FLUSH STATUS;
DELETE FROM author WHERE id = 1;
-- ok: 1
SHOW STATUS WHERE Variable_name IN ('Com_delete', 'Handler_delete');
-- Variable_name | Value
-- Com_delete | 1
-- Handler_delete | 1
KILL 999999;
-- error 1094: Unknown thread id: 999999
# A named lock can be taken again by its holder.
SELECT GET_LOCK('job', 0), GET_LOCK('JOB', 0), IS_FREE_LOCK('job'), IS_USED_LOCK('job') = CONNECTION_ID() AS mine;
-- GET_LOCK('job', 0) | GET_LOCK('JOB', 0) | IS_FREE_LOCK('job') | mine
-- 1 | 1 | 0 | 1
SELECT RELEASE_LOCK('job'), IS_FREE_LOCK('job'), RELEASE_ALL_LOCKS(), RELEASE_LOCK('job');
-- RELEASE_LOCK('job') | IS_FREE_LOCK('job') | RELEASE_ALL_LOCKS() | RELEASE_LOCK('job')
-- 1 | 0 | 1 | NULL
SELECT GET_LOCK('', 0);
-- error 3057: Incorrect user-level lock name ''.
# An escaped wildcard stands for itself.
CREATE TABLE a_b (n INT);
CREATE TABLE axb (n INT);
SHOW TABLES LIKE 'a_b';
-- Tables_in_test (a_b)
-- a_b
-- axb
SHOW TABLES LIKE 'a\_b';
-- Tables_in_test (a\_b)
-- a_b
# A summary can be reset, and no other system table can.
TRUNCATE performance_schema.events_statements_summary_by_digest;
SELECT COUNT(*) FROM performance_schema.events_statements_summary_by_digest WHERE DIGEST_TEXT LIKE 'SHOW%';
-- COUNT(*)
-- 0
TRUNCATE performance_schema.global_variables;
-- error 3552: Access to system schema 'performance_schema' is rejected.
FLUSH SLOW LOGS, ERROR LOGS, PRIVILEGES;
