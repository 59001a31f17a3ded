# SHOW CREATE TABLE prints what MySQL 8.0 prints.
CREATE TABLE everything (id BIGINT UNSIGNED AUTO_INCREMENT, flag BOOL NOT NULL DEFAULT TRUE, padded INT(5) ZEROFILL DEFAULT 7, price DECIMAL(8,2) DEFAULT -1.5, ratio FLOAT DEFAULT 1e3, bits BIT(4) DEFAULT b'101', code CHAR(3) CHARACTER SET latin1 DEFAULT 'it''', name VARCHAR(20) COLLATE utf8mb4_bin NOT NULL COMMENT 'who', raw VARBINARY(4) DEFAULT x'ff00', body TEXT, size ENUM('s','m ') DEFAULT 'M', tags SET('a','b') DEFAULT 'b,a', day DATE DEFAULT '2020-1-2', changed TIMESTAMP(3) DEFAULT CURRENT_TIMESTAMP(3) ON UPDATE CURRENT_TIMESTAMP(3), doc JSON, token CHAR(36) DEFAULT (UUID()), twice INT AS (padded * 2) STORED, secret INT INVISIBLE, KEY (name(5), day DESC), UNIQUE (code), PRIMARY KEY (id), KEY lowered ((LOWER(name))) INVISIBLE, CHECK (price < 100)) AUTO_INCREMENT=10 COMMENT='all of it' ROW_FORMAT=COMPACT;
SHOW CREATE TABLE everything;
-- Table | Create Table
-- everything | CREATE TABLE `everything` (
--     `id` bigint unsigned NOT NULL AUTO_INCREMENT,
--     `flag` tinyint(1) NOT NULL DEFAULT '1',
--     `padded` int(5) unsigned zerofill DEFAULT '00007',
--     `price` decimal(8,2) DEFAULT '-1.50',
--     `ratio` float DEFAULT '1000',
--     `bits` bit(4) DEFAULT b'101',
--     `code` char(3) CHARACTER SET latin1 COLLATE latin1_swedish_ci DEFAULT 'it''',
--     `name` varchar(20) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin NOT NULL COMMENT 'who',
--     `raw` varbinary(4) DEFAULT 0xFF00,
--     `body` text,
--     `size` enum('s','m') DEFAULT 'm',
--     `tags` set('a','b') DEFAULT 'a,b',
--     `day` date DEFAULT '2020-01-02',
--     `changed` timestamp(3) NULL DEFAULT CURRENT_TIMESTAMP(3) ON UPDATE CURRENT_TIMESTAMP(3),
--     `doc` json DEFAULT NULL,
--     `token` char(36) DEFAULT (uuid()),
--     `twice` int GENERATED ALWAYS AS ((`padded` * 2)) STORED,
--     `secret` int DEFAULT NULL /*!80023 INVISIBLE */,
--     PRIMARY KEY (`id`),
--     UNIQUE KEY `code` (`code`),
--     KEY `name` (`name`(5),`day` DESC),
--     KEY `lowered` ((lower(`name`))) /*!80000 INVISIBLE */,
--     CONSTRAINT `everything_chk_1` CHECK ((`price` < 100))
--   ) ENGINE=InnoDB AUTO_INCREMENT=10 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci ROW_FORMAT=COMPACT COMMENT='all of it'
DESCRIBE everything;
-- Field | Type | Null | Key | Default | Extra
-- id | bigint unsigned | NO | PRI | NULL | auto_increment
-- flag | tinyint(1) | NO |  | 1 |
-- padded | int(5) unsigned zerofill | YES |  | 00007 |
-- price | decimal(8,2) | YES |  | -1.50 |
-- ratio | float | YES |  | 1000 |
-- bits | bit(4) | YES |  | b'101' |
-- code | char(3) | YES | UNI | it' |
-- name | varchar(20) | NO | MUL | NULL |
-- raw | varbinary(4) | YES |  | 0xFF00 |
-- body | text | YES |  | NULL |
-- size | enum('s','m') | YES |  | m |
-- tags | set('a','b') | YES |  | a,b |
-- day | date | YES |  | 2020-01-02 |
-- changed | timestamp(3) | YES |  | CURRENT_TIMESTAMP(3) | DEFAULT_GENERATED on update CURRENT_TIMESTAMP(3)
-- doc | json | YES |  | NULL |
-- token | char(36) | YES |  | uuid() | DEFAULT_GENERATED
-- twice | int | YES |  | NULL | STORED GENERATED
-- secret | int | YES |  | NULL | INVISIBLE
# A TIMESTAMP's default is an instant, shown in the session's zone.
SET time_zone = '+02:00';
CREATE TABLE zoned (at TIMESTAMP DEFAULT '2020-01-01 12:00:00') CHARSET latin1;
SET time_zone = '+00:00';
SHOW CREATE TABLE zoned;
-- Table | Create Table
-- zoned | CREATE TABLE `zoned` (
--     `at` timestamp NULL DEFAULT '2020-01-01 10:00:00'
--   ) ENGINE=InnoDB DEFAULT CHARSET=latin1
# Names that are taken, or malformed.
CREATE TABLE zoned (a INT);
-- error 1050: Table 'zoned' already exists
CREATE TABLE IF NOT EXISTS zoned (a INT);
SHOW WARNINGS;
-- Level | Code | Message
-- Note | 1050 | Table 'zoned' already exists
CREATE TABLE `t ` (a INT);
-- error 1103: Incorrect table name 't '
CREATE TABLE nowhere.t (a INT);
-- error 1049: Unknown database 'nowhere'
CREATE TABLE information_schema.t (a INT);
-- error 1044: Access denied for user 'root'@'localhost' to database 'information_schema'
CREATE TABLE t (a INT, A INT);
-- error 1060: Duplicate column name 'A'
# Types and defaults.
CREATE TABLE t (a CHAR(256));
-- error 1074: Column length too big for column 'a' (max = 255); use BLOB or TEXT instead
CREATE TABLE t (a VARCHAR(16384));
-- error 1074: Column length too big for column 'a' (max = 16383); use BLOB or TEXT instead
CREATE TABLE t (a DECIMAL(66));
-- error 1426: Too-big precision 66 specified for 'a'. Maximum is 65.
CREATE TABLE t (a DECIMAL(4,5));
-- error 1427: For float(M,D), double(M,D) or decimal(M,D), M must be >= D (column 'a').
CREATE TABLE t (a DATETIME(7));
-- error 1426: Too-big precision 7 specified for 'a'. Maximum is 6.
CREATE TABLE t (a ENUM('x','X'));
-- error 1291: Column 'a' has duplicated value 'X' in ENUM
CREATE TABLE t (a CHAR(1) CHARACTER SET latin1 COLLATE utf8mb4_bin);
-- error 1253: COLLATION 'utf8mb4_bin' is not valid for CHARACTER SET 'latin1'
CREATE TABLE t (a TINYINT DEFAULT 300);
-- error 1067: Invalid default value for 'a'
CREATE TABLE t (a CHAR(1) DEFAULT 'ab');
-- error 1067: Invalid default value for 'a'
CREATE TABLE t (a INT NOT NULL DEFAULT NULL);
-- error 1067: Invalid default value for 'a'
CREATE TABLE t (a DATE DEFAULT '0000-00-00');
-- error 1067: Invalid default value for 'a'
CREATE TABLE t (a DATETIME(3) DEFAULT CURRENT_TIMESTAMP);
-- error 1067: Invalid default value for 'a'
CREATE TABLE t (a TEXT DEFAULT 'x');
-- error 1101: BLOB, TEXT, GEOMETRY or JSON column 'a' can't have a default value
# Keys.
CREATE TABLE t (a INT AUTO_INCREMENT);
-- error 1075: Incorrect table definition; there can be only one auto column and it must be defined as a key
CREATE TABLE t (a INT NULL PRIMARY KEY);
-- error 1171: All parts of a PRIMARY KEY must be NOT NULL; if you need NULL in a key, use UNIQUE instead
CREATE TABLE t (a INT PRIMARY KEY, b INT PRIMARY KEY);
-- error 1068: Multiple primary key defined
CREATE TABLE t (a INT, KEY (b));
-- error 1072: Key column 'b' doesn't exist in table
CREATE TABLE t (a INT, KEY k (a), KEY K (a));
-- error 1061: Duplicate key name 'K'
CREATE TABLE t (a TEXT, KEY (a));
-- error 1170: BLOB/TEXT column 'a' used in key specification without a key length
CREATE TABLE t (a INT, KEY (a(2)));
-- error 1089: Incorrect prefix key; the used key part isn't a string, the used length is longer than the key part, or the storage engine doesn't support unique prefix keys
CREATE TABLE t (a JSON, KEY (a));
-- error 3152: JSON column 'a' supports indexing only via generated columns on a specified JSON path.
CREATE TABLE t (a VARCHAR(769), KEY (a));
-- error 1071: Specified key was too long; max key length is 3072 bytes
CREATE TABLE t (a VARCHAR(192), KEY (a)) ROW_FORMAT=COMPACT;
-- error 1071: Specified key was too long; max key length is 767 bytes
# A row holds 65,535 bytes, with its lengths and NULL flags.
CREATE TABLE widest (a VARCHAR(65532)) CHARSET ascii;
CREATE TABLE t (a VARCHAR(65533)) CHARSET ascii;
-- error 1118: Row size too large. The maximum row size for the used table type, not counting BLOBs, is 65535. This includes storage overhead, check the manual. You have to change some columns to TEXT or BLOBs
# Stored expressions.
CREATE TABLE t (a INT AS (RAND()));
-- error 3763: Expression of generated column 'a' contains a disallowed function: rand.
CREATE TABLE t (a INT AS (b), b INT AS (1));
-- error 3107: Generated column can refer only to generated columns defined prior to it.
CREATE TABLE t (a INT AUTO_INCREMENT KEY, b INT AS (a));
-- error 3109: Generated column 'b' cannot refer to auto-increment column.
CREATE TABLE t (a INT AS (missing));
-- error 1054: Unknown column 'missing' in 'generated column function'
CREATE TABLE t (a INT CHECK (b > 0), b INT);
-- error 3813: Column check constraint 't_chk_1' references other column.
CREATE TABLE t (a INT, CHECK (a + 1));
-- error 3812: An expression of non-boolean type specified to a check constraint 't_chk_1'.
CREATE TABLE t (a INT, CHECK (a > @limit));
-- error 3816: An expression of a check constraint 't_chk_1' cannot refer to a user or system variable.
CREATE TABLE t (a INT, CONSTRAINT everything_chk_1 CHECK (a > 0));
-- error 3822: Duplicate check constraint name 'everything_chk_1'.
CREATE TABLE t (a INT, KEY ((a)));
-- error 3762: Functional index on a column is not allowed. Consider using a regular index instead.
# Old engines become InnoDB.
CREATE TABLE old (a INT) ENGINE=MyISAM;
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1266 | Using storage engine InnoDB for table 'old'
CREATE TABLE t (a INT) ENGINE=Nonesuch;
-- error 1286: Unknown storage engine 'Nonesuch'
# LIKE copies the definition, and SELECT the rows.
CREATE TABLE source (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(5) DEFAULT 'x', CHECK (name <> ''));
INSERT INTO source (name) VALUES ('a'), ('b');
-- ok: 2, id 1
CREATE TABLE twin LIKE source;
SHOW CREATE TABLE twin;
-- Table | Create Table
-- twin | CREATE TABLE `twin` (
--     `id` int NOT NULL AUTO_INCREMENT,
--     `name` varchar(5) DEFAULT 'x',
--     PRIMARY KEY (`id`),
--     CONSTRAINT `twin_chk_1` CHECK ((`name` <> _utf8mb4''))
--   ) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci
CREATE TABLE picked (extra INT DEFAULT 9, UNIQUE (name)) SELECT id, name, id * 1.5 AS scaled, NULL AS nothing FROM source;
-- ok: 2
SHOW CREATE TABLE picked;
-- Table | Create Table
-- picked | CREATE TABLE `picked` (
--     `extra` int DEFAULT '9',
--     `id` int NOT NULL DEFAULT '0',
--     `name` varchar(5) DEFAULT 'x',
--     `scaled` decimal(12,1) NOT NULL DEFAULT '0.0',
--     `nothing` binary(0) DEFAULT NULL,
--     UNIQUE KEY `name` (`name`)
--   ) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci
SELECT * FROM picked;
-- extra | id | name | scaled | nothing
-- 9 | 1 | a | 1.5 | NULL
-- 9 | 2 | b | 3.0 | NULL
CREATE TABLE t (n INT PRIMARY KEY) SELECT 1 AS n FROM source;
-- error 1062: Duplicate entry '1' for key 't.PRIMARY'
SHOW TABLES LIKE 't';
-- Tables_in_test (t)
# A temporary table hides a stored one.
CREATE TEMPORARY TABLE source SELECT name FROM source WHERE id = 2;
-- ok: 1
ALTER TABLE source ADD n INT NOT NULL DEFAULT 4;
-- ok: 1
SELECT * FROM source;
-- name | n
-- b | 4
DESCRIBE source;
-- Field | Type | Null | Key | Default | Extra
-- name | varchar(5) | YES |  | x |
-- n | int | NO |  | 4 |
TRUNCATE source;
DROP TABLE source;
SELECT * FROM source;
-- id | name
-- 1 | a
-- 2 | b
DROP TEMPORARY TABLE source;
-- error 1051: Unknown table 'test.source'
# DROP is all or nothing.
DROP TABLE source, missing;
-- error 1051: Unknown table 'test.missing'
DROP TABLE IF EXISTS twin, missing;
SHOW TABLES;
-- Tables_in_test
-- everything
-- old
-- picked
-- source
-- widest
-- zoned
TRUNCATE source;
INSERT INTO source () VALUES ();
-- ok: 1, id 1
SELECT * FROM source;
-- id | name
-- 1 | x
# Options print in one order, and a binary ENUM says that it is one.
CREATE TABLE opted (e ENUM('a') CHARACTER SET binary) STATS_SAMPLE_PAGES=5 MAX_ROWS=9 SELECT 1 AS small, 12345678901 AS big;
-- ok: 1
SHOW CREATE TABLE opted;
-- Table | Create Table
-- opted | CREATE TABLE `opted` (
--     `e` enum('a') CHARACTER SET binary DEFAULT NULL,
--     `small` int NOT NULL DEFAULT '0',
--     `big` bigint NOT NULL DEFAULT '0'
--   ) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci MAX_ROWS=9 STATS_SAMPLE_PAGES=5
