# Each row format keeps long values, NULLs and padded text.
CREATE TABLE r (id INT PRIMARY KEY, code CHAR(4), body MEDIUMTEXT, KEY (code)) ROW_FORMAT=REDUNDANT;
INSERT INTO r VALUES (1, 'ab', REPEAT('x', 50000)), (2, NULL, NULL), (3, '数据', '');
-- ok: 3
SELECT id, code, LENGTH(body), MD5(body) FROM r;
-- id | code | LENGTH(body) | MD5(body)
-- 1 | ab | 50000 | cee2229b94417b1693618845d0eacc55
-- 2 | NULL | NULL | NULL
-- 3 | 数据 | 0 | d41d8cd98f00b204e9800998ecf8427e
ALTER TABLE r ROW_FORMAT=COMPACT;
ALTER TABLE r ROW_FORMAT=COMPRESSED KEY_BLOCK_SIZE=4;
SELECT id, code, LENGTH(body), MD5(body) FROM r;
-- id | code | LENGTH(body) | MD5(body)
-- 1 | ab | 50000 | cee2229b94417b1693618845d0eacc55
-- 2 | NULL | NULL | NULL
-- 3 | 数据 | 0 | d41d8cd98f00b204e9800998ecf8427e
CHECK TABLE r;
-- Table | Op | Msg_type | Msg_text
-- test.r | check | status | OK
SELECT NAME, ROW_FORMAT, ZIP_PAGE_SIZE, FLAG, N_COLS, SPACE_TYPE FROM information_schema.INNODB_TABLES WHERE NAME = 'test/r';
-- NAME | ROW_FORMAT | ZIP_PAGE_SIZE | FLAG | N_COLS | SPACE_TYPE
-- test/r | Compressed | 4096 | 39 | 6 | Single

# KEY_BLOCK_SIZE alone means COMPRESSED, and goes with no other format.
CREATE TABLE z (id INT) KEY_BLOCK_SIZE=2;
SELECT ROW_FORMAT, CREATE_OPTIONS FROM information_schema.TABLES WHERE TABLE_NAME = 'z';
-- ROW_FORMAT | CREATE_OPTIONS
-- Compressed | key_block_size=2
CREATE TABLE bad (id INT) KEY_BLOCK_SIZE=3;
-- error 1031: Table storage engine for 'bad' doesn't have this option
CREATE TABLE bad (id INT) ROW_FORMAT=COMPACT KEY_BLOCK_SIZE=4;
-- error 1031: Table storage engine for 'bad' doesn't have this option
CREATE TEMPORARY TABLE bad (id INT) ROW_FORMAT=COMPRESSED;
-- error 1031: Table storage engine for 'bad' doesn't have this option
SET innodb_strict_mode = OFF;
CREATE TABLE lenient (id INT) ROW_FORMAT=COMPACT KEY_BLOCK_SIZE=4;
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 1478 | Table storage engine 'InnoDB' does not support the create option 'KEY_BLOCK_SIZE=4'
SET innodb_strict_mode = ON;

SET GLOBAL innodb_default_row_format = 'compact';
CREATE TABLE c (name VARCHAR(800) CHARSET ascii);
SELECT ROW_FORMAT FROM information_schema.TABLES WHERE TABLE_NAME = 'c';
-- ROW_FORMAT
-- Compact
ALTER TABLE c ADD UNIQUE (name(768));
-- error 1071: Specified key was too long; max key length is 767 bytes
ALTER TABLE c ADD UNIQUE (name(767));
SET GLOBAL innodb_default_row_format = DEFAULT;
CREATE TABLE d (name VARCHAR(4000) CHARSET ascii, UNIQUE (name(3073)));
-- error 1071: Specified key was too long; max key length is 3072 bytes
CREATE TABLE d (name VARCHAR(4000) CHARSET ascii, UNIQUE (name(3072)));

CREATE TABLE widest (v VARCHAR(65533) CHARSET ascii);
-- error 1118: Row size too large. The maximum row size for the used table type, not counting BLOBs, is 65535. This includes storage overhead, check the manual. You have to change some columns to TEXT or BLOBs
CREATE TABLE widest (v VARCHAR(65532) CHARSET ascii);
INSERT INTO widest VALUES (REPEAT('w', 65532));
-- ok: 1
SELECT LENGTH(v) FROM widest;
-- LENGTH(v)
-- 65532

# COMPACT keeps 788 bytes of each long value in the record, and DYNAMIC 20.
SET innodb_strict_mode = OFF;
CREATE TABLE texts (a TEXT, b TEXT, c TEXT, d TEXT, e TEXT, f TEXT, g TEXT, h TEXT, i TEXT, j TEXT, k TEXT) ROW_FORMAT=COMPACT;
SET @t = REPEAT('t', 1000);
INSERT INTO texts VALUES (@t, @t, @t, @t, @t, @t, @t, @t, @t, @t, @t);
-- error 1118: Row size too large (> 8126). Changing some columns to TEXT or BLOB may help. In current row format, BLOB prefix of 768 bytes is stored inline.
ALTER TABLE texts ROW_FORMAT=DYNAMIC;
INSERT INTO texts VALUES (@t, @t, @t, @t, @t, @t, @t, @t, @t, @t, @t);
-- ok: 1
