# Exact numbers round a half away from zero, and doubles to even.
SELECT ROUND(2.5) a, ROUND(-2.5) b, ROUND(2.5e0) c, ROUND(1.298, 1) d, ROUND(1250, -2) e, ROUND(99.5, -3) f, ROUND(1.5, NULL) g;
-- a | b | c | d | e | f | g
-- 3 | -3 | 2 | 1.3 | 1300 | 0 | NULL
SELECT TRUNCATE(1.999, 1) a, TRUNCATE(-1.999, 0) b, TRUNCATE(129, -1) c, TRUNCATE(1.999e0, 2) d;
-- a | b | c | d
-- 1.9 | -1 | 120 | 1.99
SELECT CEIL(1.01) a, CEIL(-1.01) b, FLOOR(-1.01) c, FLOOR(1e20) d, CEIL(99999999999999999999.5) e;
-- a | b | c | d | e
-- 2 | -1 | -2 | 1e20 | 100000000000000000000
SELECT ROUND(9223372036854775807, -1);
-- error 1690: BIGINT value is out of range in 'round(9223372036854775807,-(1))'

SELECT ABS(-1.50) a, SIGN(-0.1) b, PI() c, POW(2, 10) d, POW(10, -5) e, SQRT(16) f, SQRT(-1) g, EXP(0) h, DEGREES(PI()) i;
-- a | b | c | d | e | f | g | h | i
-- 1.50 | -1 | 3.141593 | 1024 | 0.00001 | 4 | NULL | 1 | 180
SELECT LN(1) a, LOG(2, 8) b, LOG2(1024) c, LOG10(0.01) d, ACOS(2) e, ATAN(0, -1) f, SIN(0) g, COS(0) h, RADIANS(180) i;
-- a | b | c | d | e | f | g | h | i
-- 0 | 3 | 10 | -2 | NULL | 3.141592653589793 | 0 | 1 | 3.141592653589793
SELECT LN(0) a, LOG(1, 5) b;
-- a | b
-- NULL | NULL
SHOW WARNINGS;
-- Level | Code | Message
-- Warning | 3020 | Invalid argument for logarithm
-- Warning | 3020 | Invalid argument for logarithm
SELECT EXP(1000);
-- error 1690: DOUBLE value is out of range in 'exp(1000)'

# A seed starts MySQL's own sequence, again in each statement.
CREATE TABLE t (n INT PRIMARY KEY);
INSERT INTO t VALUES (1), (2);
-- ok: 2
SELECT RAND(3) a, RAND(n) b, RAND() < 1 c FROM t;
-- a | b | c
-- 0.9057697559760601 | 0.40540353712197724 | 1
-- 0.37307905813034536 | 0.6555866465490187 | 1
SELECT RAND(3) a, RAND(n) b, RAND() < 1 c FROM t;
-- a | b | c
-- 0.9057697559760601 | 0.40540353712197724 | 1
-- 0.37307905813034536 | 0.6555866465490187 | 1

SELECT FORMAT(1234567.891, 2) a, FORMAT(-999.5, 0) b, FORMAT(1234.5e0, 3, 'de_DE') c, FORMAT(12345678, 0, 'en_IN') d;
-- a | b | c | d
-- 1,234,567.89 | -1,000 | 1.234,500 | 1,23,45,678
SELECT CONV('ff', 16, 2) a, CONV(-1, 10, 16) b, CONV('-z', 36, -10) c, CONV(1, 1, 10) d, BIN(5) e, OCT(8) f, HEX(-1.5) g;
-- a | b | c | d | e | f | g
-- 11111111 | FFFFFFFFFFFFFFFF | -35 | NULL | 101 | 10 | FFFFFFFFFFFFFFFE
SELECT FORMAT_BYTES(512) a, FORMAT_BYTES(1536) b, FORMAT_PICO_TIME(3501) c, FORMAT_PICO_TIME(188732396662000) d;
-- a | b | c | d
--  512 bytes | 1.50 KiB | 3.50 ns | 3.15 min

# Each of these is one bit off in JavaScript's Math.
SELECT LN(3) a, EXP(1) b, POW(2.5, 2.5) c, POW(-3, 33) d;
-- a | b | c | d
-- 1.0986122886681098 | 2.718281828459045 | 9.882117688026186 | -5.559060566555523e15
