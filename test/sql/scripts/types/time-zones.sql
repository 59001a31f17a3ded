# A TIMESTAMP is an instant, and a DATETIME is what a clock showed.
SET time_zone = 'Europe/Oslo';
CREATE TABLE t (ts TIMESTAMP PRIMARY KEY, dt DATETIME);
INSERT INTO t VALUES ('2021-07-01 12:00:00', '2021-07-01 12:00:00'), ('2021-01-01 12:00:00+05:00', '2021-01-01 12:00:00+05:00');
-- ok: 2
SELECT ts, dt, UNIX_TIMESTAMP(ts) FROM t;
-- ts | dt | UNIX_TIMESTAMP(ts)
-- 2021-01-01 08:00:00 | 2021-01-01 08:00:00 | 1609484400
-- 2021-07-01 12:00:00 | 2021-07-01 12:00:00 | 1625133600
SET time_zone = '-03:30';
SELECT ts, dt, UNIX_TIMESTAMP(ts) FROM t;
-- ts | dt | UNIX_TIMESTAMP(ts)
-- 2021-01-01 03:30:00 | 2021-01-01 08:00:00 | 1609484400
-- 2021-07-01 06:30:00 | 2021-07-01 12:00:00 | 1625133600
SELECT dt FROM t WHERE ts = '2021-07-01 06:30:00';
-- dt
-- 2021-07-01 12:00:00

# Clocks skipped this half hour.
SET time_zone = 'Europe/Oslo';
INSERT INTO t (ts) VALUES ('2021-03-28 02:30:00');
-- error 1292: Incorrect datetime value: '2021-03-28 02:30:00' for column 'ts' at row 1
SET time_zone = 'Mars/Olympus';
-- error 1298: Unknown or incorrect time zone: 'Mars/Olympus'

SELECT CONVERT_TZ('2021-07-01 12:00:00.5', 'UTC', 'America/New_York') AS summer, CONVERT_TZ('2021-07-01', 'UTC', 'nowhere') AS unknown;
-- summer | unknown
-- 2021-07-01 08:00:00.5 | NULL
SET timestamp = 1700000000.25;
SELECT NOW(), NOW(2), CURDATE(), CURTIME(), UTC_TIMESTAMP(), UNIX_TIMESTAMP(), FROM_UNIXTIME(0), FROM_UNIXTIME(1.5, '%H:%i:%s.%f');
-- NOW() | NOW(2) | CURDATE() | CURTIME() | UTC_TIMESTAMP() | UNIX_TIMESTAMP() | FROM_UNIXTIME(0) | FROM_UNIXTIME(1.5, '%H:%i:%s.%f')
-- 2023-11-14 23:13:20 | 2023-11-14 23:13:20.25 | 2023-11-14 | 23:13:20 | 2023-11-14 22:13:20 | 1700000000 | 1970-01-01 01:00:00 | 01:00:01.500000
SELECT NOW(7);
-- error 1426: Too-big precision 7 specified for 'now'. Maximum is 6.
