SET @a = 1, @b = 'two', @c = 1.50;
SELECT @a, @b, @c;
-- @a | @b | @c
-- 1 | two | 1.50
# One bad assignment stops them all.
SET @a = 2, autocommit = 'maybe';
-- error 1231: Variable 'autocommit' can't be set to the value of 'maybe'
SELECT @a;
-- @a
-- 1
SET no_such_thing = 1;
-- error 1193: Unknown system variable 'no_such_thing'
SET wait_timeout = 'long';
-- error 1232: Incorrect argument type to variable 'wait_timeout'
SET wait_timeout = 1.5;
-- error 1232: Incorrect argument type to variable 'wait_timeout'
SET max_connections = 5;
-- error 1229: Variable 'max_connections' is a GLOBAL variable and should be set with SET GLOBAL
SET GLOBAL insert_id = 5;
-- error 1228: Variable 'insert_id' is a SESSION variable and can't be used with SET GLOBAL
SET GLOBAL version = 'x';
-- error 1238: Variable 'version' is a read only variable
SET max_allowed_packet = 2048;
-- error 1621: SESSION variable 'max_allowed_packet' is read-only. Use SET GLOBAL to assign the value
SET time_zone = 'Nowhere';
-- error 1298: Unknown or incorrect time zone: 'Nowhere'
SET lc_time_names = 'de_DE';
-- error 1235: This version of MySQL doesn't yet support 'lc_time_names=de_DE'
SELECT @@session.max_connections;
-- error 1238: Variable 'max_connections' is a GLOBAL variable
SET div_precision_increment = 99;
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1292 | Truncated incorrect div_precision_increment value: '99'
SELECT @@div_precision_increment, 1 / 3;
-- @@div_precision_increment | 1 / 3
-- 30 | 0.333333333333333333333333333333
SET div_precision_increment = DEFAULT;
SELECT @@div_precision_increment, 1 / 3;
-- @@div_precision_increment | 1 / 3
-- 4 | 0.3333
# Dumps save settings, and put them back.
SET @mode = @@sql_mode, sql_mode = ansi, @checks = @@foreign_key_checks, foreign_key_checks = OFF;
SELECT @@sql_mode, @@foreign_key_checks;
-- @@sql_mode | @@foreign_key_checks
-- REAL_AS_FLOAT,PIPES_AS_CONCAT,ANSI_QUOTES,IGNORE_SPACE,ONLY_FULL_GROUP_BY,ANSI | 0
SET sql_mode = @mode, foreign_key_checks = @checks;
SHOW VARIABLES WHERE Variable_name IN ('sql_mode', 'foreign_key_checks', 'sql_select_limit');
-- Variable_name | Value
-- foreign_key_checks | ON
-- sql_mode | ONLY_FULL_GROUP_BY,STRICT_TRANS_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION
-- sql_select_limit | 18446744073709551615
SET NAMES latin1 COLLATE latin1_bin;
SHOW VARIABLES LIKE 'c%connection';
-- Variable_name | Value
-- character_set_connection | latin1
-- collation_connection | latin1_bin
SET NAMES utf8mb4 COLLATE latin1_bin;
-- error 1253: COLLATION 'latin1_bin' is not valid for CHARACTER SET 'utf8mb4'
SET NAMES DEFAULT, character_set_results = NULL;
SELECT @@character_set_client, @@character_set_results, @@collation_connection;
-- @@character_set_client | @@character_set_results | @@collation_connection
-- utf8mb4 | NULL | utf8mb4_0900_ai_ci
SET NAMES utf8mb4;
SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED, READ ONLY;
SELECT @@transaction_isolation, @@tx_isolation, @@global.transaction_isolation, @@transaction_read_only;
-- @@transaction_isolation | @@tx_isolation | @@global.transaction_isolation | @@transaction_read_only
-- READ-COMMITTED | READ-COMMITTED | REPEATABLE-READ | 1
SET SESSION TRANSACTION READ WRITE;
BEGIN;
SET TRANSACTION ISOLATION LEVEL SERIALIZABLE;
-- error 1568: Transaction characteristics can't be changed while a transaction is in progress
ROLLBACK;
SET PERSIST max_connections = 200;
SET PERSIST_ONLY back_log = 99;
SET PERSIST_ONLY init_file = 'x';
-- error 1238: Variable 'init_file' is a non persistent read only variable
SELECT *, @@max_connections, @@back_log FROM performance_schema.persisted_variables;
-- VARIABLE_NAME | VARIABLE_VALUE | @@max_connections | @@back_log
-- back_log | 99 | 200 | 511
-- max_connections | 200 | 200 | 511
RESET PERSIST back_log;
RESET PERSIST back_log;
-- error 3615: Variable back_log does not exist in persisted config file
RESET PERSIST;
SET GLOBAL max_connections = DEFAULT;
SET default_collation_for_utf8mb4 = utf8mb4_bin;
-- error 3721: Invalid default collation utf8mb4_bin: utf8mb4_0900_ai_ci or utf8mb4_general_ci expected
SET default_collation_for_utf8mb4 = 45;
CREATE TABLE old (a CHAR(1) CHARSET utf8mb4);
SELECT COLLATION_NAME FROM information_schema.COLUMNS WHERE TABLE_NAME = 'old';
-- COLLATION_NAME
-- utf8mb4_general_ci
# The current database decides character_set_database.
CREATE DATABASE western CHARSET latin1;
-- ok: 1
CREATE DATABASE western;
-- error 1007: Can't create database 'western'; database exists
USE western;
SELECT @@collation_database;
-- @@collation_database
-- latin1_swedish_ci
ALTER DATABASE COLLATE utf8mb4_bin;
-- ok: 1
SHOW CREATE DATABASE western;
-- Database | Create Database
-- western | CREATE DATABASE `western` /*!40100 DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_bin */ /*!80016 DEFAULT ENCRYPTION='N' */
DROP DATABASE western;
SELECT DATABASE();
-- DATABASE()
-- NULL
USE western;
-- error 1049: Unknown database 'western'
DROP DATABASE western;
-- error 1008: Can't drop database 'western'; database doesn't exist
DROP DATABASE mysql;
-- error 3552: Access to system schema 'mysql' is rejected.
