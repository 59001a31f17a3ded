CREATE TABLESPACE shared ADD DATAFILE 'shared.ibd';
CREATE TABLESPACE shared;
-- error 1813: Tablespace 'shared' exists.
CREATE TABLESPACE other ADD DATAFILE 'shared.ibd';
-- error 1813: Tablespace 'shared.ibd' exists.
CREATE TABLESPACE other ADD DATAFILE '../other.ibd';
-- error 3121: Incorrect File Name '../other.ibd'.
CREATE TABLESPACE innodb_mine;
-- error 3119: Incorrect tablespace name `innodb_mine`
CREATE TABLE a (id INT PRIMARY KEY, n INT, KEY (n)) TABLESPACE shared;
CREATE TABLE b (id INT PRIMARY KEY) TABLESPACE shared ROW_FORMAT=REDUNDANT;
CREATE TABLE s (id INT PRIMARY KEY) TABLESPACE innodb_system;
CREATE TABLE missing (id INT) TABLESPACE nowhere;
-- error 3510: Tablespace nowhere doesn't exist.
INSERT INTO a VALUES (1, 10), (2, 20);
-- ok: 2
SELECT t.NAME, t.SPACE_TYPE, s.NAME FROM information_schema.INNODB_TABLES t
  LEFT JOIN information_schema.INNODB_TABLESPACES s USING (SPACE) WHERE t.NAME LIKE 'test/%' ORDER BY 1;
-- NAME | SPACE_TYPE | NAME
-- test/a | General | shared
-- test/b | General | shared
-- test/s | System | NULL
SELECT t.NAME, i.NAME, i.TYPE, i.N_FIELDS, i.PAGE_NO FROM information_schema.INNODB_INDEXES i
  JOIN information_schema.INNODB_TABLES t USING (TABLE_ID) WHERE t.SPACE_TYPE = 'General' ORDER BY i.PAGE_NO;
-- NAME | NAME | TYPE | N_FIELDS | PAGE_NO
-- test/a | PRIMARY | 3 | 4 | 3
-- test/a | n | 0 | 2 | 4
-- test/b | PRIMARY | 3 | 3 | 5
SELECT TABLE_NAME, INDEX_NAME, NUMBER_RECORDS, DATA_SIZE FROM information_schema.INNODB_BUFFER_PAGE
  WHERE TABLE_NAME = '`test`.`a`' ORDER BY PAGE_NUMBER;
-- TABLE_NAME | INDEX_NAME | NUMBER_RECORDS | DATA_SIZE
-- `test`.`a` | PRIMARY | 2 | 54
-- `test`.`a` | n | 2 | 28
SELECT i.NAME, c.N_CACHED_PAGES FROM information_schema.INNODB_CACHED_INDEXES c
  JOIN information_schema.INNODB_INDEXES i USING (INDEX_ID) WHERE i.NAME = 'n';
-- NAME | N_CACHED_PAGES
-- n | 1

ALTER TABLESPACE shared RENAME TO pooled;
SHOW CREATE TABLE b;
-- Table | Create Table
-- b | CREATE TABLE `b` (
--     `id` int NOT NULL,
--     PRIMARY KEY (`id`)
--   ) /*!50100 TABLESPACE `pooled` */ ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci ROW_FORMAT=REDUNDANT
DROP TABLESPACE pooled;
-- error 3120: Tablespace `pooled` is not empty.
ALTER TABLE a DISCARD TABLESPACE;
-- error 1809: Table 'a' in system tablespace
ALTER TABLE a TABLESPACE innodb_file_per_table;
DROP TABLE b;
DROP TABLESPACE pooled;
DROP TABLESPACE pooled;
-- error 3510: Tablespace pooled doesn't exist.
SELECT * FROM a;
-- id | n
-- 1 | 10
-- 2 | 20
SELECT FILE_NAME FROM information_schema.FILES WHERE FILE_NAME LIKE '%.ibd' AND FILE_NAME NOT LIKE './mysql/%';
-- FILE_NAME
-- ./test/a.ibd

# A discarded table keeps its definition, and nothing else.
ALTER TABLE a IMPORT TABLESPACE;
-- error 1813: Tablespace 'test/a' exists.
CREATE TABLE child (id INT, FOREIGN KEY (id) REFERENCES a (id));
ALTER TABLE a DISCARD TABLESPACE;
-- error 1451: Cannot delete or update a parent row: a foreign key constraint fails (`test`.`child`, CONSTRAINT `child_ibfk_1`)
DROP TABLE child;
ALTER TABLE a DISCARD TABLESPACE;
SELECT * FROM a;
-- error 1814: Tablespace has been discarded for table 'a'
INSERT INTO a VALUES (3, 30);
-- error 1814: Tablespace has been discarded for table 'a'
ALTER TABLE a IMPORT TABLESPACE;
-- error 1812: Tablespace is missing for table test/a.
RENAME TABLE a TO gone;
SELECT NAME, STATE FROM information_schema.INNODB_TABLESPACES WHERE NAME LIKE 'test/%';
-- NAME | STATE
-- test/gone | discarded
DROP TABLE gone;

SET GLOBAL innodb_buffer_pool_size = 16 * 1024 * 1024;
SELECT POOL_SIZE FROM information_schema.INNODB_BUFFER_POOL_STATS;
-- POOL_SIZE
-- 1024
SET GLOBAL innodb_buffer_pool_dump_now = ON;
SELECT @@innodb_buffer_pool_dump_now, LEFT(VARIABLE_VALUE, 29) FROM performance_schema.global_status
  WHERE VARIABLE_NAME = 'Innodb_buffer_pool_dump_status';
-- @@innodb_buffer_pool_dump_now | LEFT(VARIABLE_VALUE, 29)
-- 0 | Buffer pool(s) dump completed
SELECT COUNT(*) FROM information_schema.INNODB_METRICS WHERE `COUNT` IS NULL OR `COUNT` < 0;
-- COUNT(*)
-- 0
