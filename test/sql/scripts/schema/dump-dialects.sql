# The forms that dump tools write. First, mysqldump 8.0.
/*!50503 SET NAMES utf8mb4 */;
/*!40103 SET @OLD_TIME_ZONE=@@TIME_ZONE, TIME_ZONE='+00:00' */;
/*!40014 SET @OLD_UNIQUE_CHECKS=@@UNIQUE_CHECKS, UNIQUE_CHECKS=0, FOREIGN_KEY_CHECKS=0 */;
/*!40101 SET @OLD_SQL_MODE=@@SQL_MODE, SQL_MODE='NO_AUTO_VALUE_ON_ZERO' */;
/*!40111 SET @OLD_SQL_NOTES=@@SQL_NOTES, SQL_NOTES=0 */;
SET @MYSQLDUMP_TEMP_LOG_BIN = @@SESSION.SQL_LOG_BIN, @@SESSION.SQL_LOG_BIN= 0;
SET @@GLOBAL.GTID_PURGED=/*!80000 '+'*/ '3e11fa47-71ca-11e1-9e33-c80aa9429562:1-5';
CREATE DATABASE /*!32312 IF NOT EXISTS*/ `shop` /*!40100 DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_0900_ai_ci */ /*!80016 DEFAULT ENCRYPTION='N' */;
-- ok: 1
USE `shop`;
CREATE TABLE `item` (
  `id` bigint unsigned NOT NULL AUTO_INCREMENT /*!80023 INVISIBLE */,
  `maker` int DEFAULT NULL,
  `code` varbinary(8) DEFAULT 0x00FF,
  `kind` varchar(9) CHARACTER SET utf8mb3 COLLATE utf8mb3_general_ci DEFAULT (_utf8mb4'new'),
  `spec` json DEFAULT NULL,
  `size` int GENERATED ALWAYS AS (json_extract(`spec`,_utf8mb4'$.size')) VIRTUAL,
  PRIMARY KEY (`id`) USING BTREE,
  KEY `by_size` (`size` DESC) /*!80000 INVISIBLE */,
  CONSTRAINT `made_by` FOREIGN KEY (`maker`) REFERENCES `later` (`id`) ON DELETE RESTRICT,
  CONSTRAINT `item_chk_1` CHECK ((`kind` in (_utf8mb4'new',_utf8mb4'used'))) /*!80016 NOT ENFORCED */
) /*!50100 TABLESPACE `innodb_system` */ ENGINE=InnoDB AUTO_INCREMENT=7 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci /*!80016 ENCRYPTION='N' */;
LOCK TABLES `item` WRITE;
/*!40000 ALTER TABLE `item` DISABLE KEYS */;
INSERT INTO `item` (`id`, `maker`, `code`, `kind`, `spec`) VALUES (0,1,_binary 'a\0\Z','used','{\"size\": 3}');
-- ok: 1
/*!40000 ALTER TABLE `item` ENABLE KEYS */;
UNLOCK TABLES;
/*!50001 CREATE VIEW `sizes` AS SELECT 1 AS `size`*/;
/*!50001 DROP VIEW IF EXISTS `sizes`*/;
/*!50001 CREATE ALGORITHM=UNDEFINED */
/*!50013 DEFINER=`root`@`localhost` SQL SECURITY DEFINER */
/*!50001 VIEW `sizes` AS select `shop`.`item`.`size` AS `size`,cast(`item`.`kind` as char charset utf8mb4) AS `kind`,(0 <> `item`.`maker`) AS `made` from (`item` join (select 1 AS `one`) `o`) where exists(select 1 from DUAL where true) is true */;
SELECT id, HEX(code), sizes.* FROM item, sizes;
-- id | HEX(code) | size | kind | made
-- 0 | 61001A | 3 | used | 1
SET @@SESSION.SQL_LOG_BIN = @MYSQLDUMP_TEMP_LOG_BIN;

# phpMyAdmin adds keys last, in a transaction that DDL commits.
SET SQL_MODE = "NO_AUTO_VALUE_ON_ZERO";
START TRANSACTION;
SET time_zone = "+00:00";
CREATE TABLE `maker` (`id` int(11) NOT NULL, `since` datetime NOT NULL DEFAULT '0000-00-00 00:00:00') ENGINE=MyISAM DEFAULT CHARSET=latin1 ROW_FORMAT=FIXED;
INSERT INTO `maker` (`id`, `since`) VALUES (0, '0000-00-00 00:00:00'), (1, '2020-01-01 00:00:00');
-- ok: 2
ALTER TABLE `maker` ADD PRIMARY KEY (`id`), ADD KEY `since` (`since`) USING BTREE;
ALTER TABLE `maker` MODIFY `id` int(11) NOT NULL AUTO_INCREMENT, AUTO_INCREMENT=5;
-- ok: 2
COMMIT;
INSERT INTO maker () VALUES ();
-- ok: 1, id 5
SELECT * FROM maker ORDER BY id;
-- id | since
-- 0 | 0000-00-00 00:00:00
-- 1 | 2020-01-01 00:00:00
-- 5 | 0000-00-00 00:00:00

# MariaDB writes four things that MySQL refuses. In a dump's sql_mode each is a warning.
/*M!999999\- enable the sandbox mode */;
/*M!100616 SET @OLD_NOTE_VERBOSITY=@@NOTE_VERBOSITY, NOTE_VERBOSITY=0 */;
CREATE TABLE `first` (`a` int(11) DEFAULT NULL, CONSTRAINT `CONSTRAINT_1` CHECK (`a` > 0)) ENGINE=Aria PAGE_CHECKSUM=1;
CREATE TABLE `second` (
  `doc` longtext CHARACTER SET utf8mb4 COLLATE utf8mb4_bin DEFAULT '{}' CHECK (json_valid(`doc`)),
  `day` date DEFAULT curdate(),
  `size` int(11) GENERATED ALWAYS AS (octet_length(`doc`)) STORED,
  CONSTRAINT `CONSTRAINT_1` CHECK (`size` > 0)
) ENGINE=InnoDB;
INSERT INTO `second` VALUES ('[1]','2020-01-01',3);
-- ok: 1
SHOW CREATE TABLE second;
-- Table | Create Table
-- second | CREATE TABLE `second` (
--     `doc` longtext CHARACTER SET utf8mb4 COLLATE utf8mb4_bin DEFAULT (_utf8mb4'{}'),
--     `day` date DEFAULT (curdate()),
--     `size` int GENERATED ALWAYS AS (octet_length(`doc`)) STORED,
--     CONSTRAINT `second_chk_1` CHECK (json_valid(`doc`)),
--     CONSTRAINT `second_chk_2` CHECK ((`size` > 0))
--   ) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci
/*!40101 SET SQL_MODE=@OLD_SQL_MODE */;
INSERT INTO `second` VALUES ('[1]','2020-01-01',3);
-- error 3105: The value specified for generated column 'size' in table 'second' is not allowed.
CREATE TABLE third (day DATE DEFAULT curdate());
-- error 1064: You have an error in your SQL syntax; the default expression of 'day' needs parentheses
