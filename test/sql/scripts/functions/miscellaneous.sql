SELECT CRC32('MySQL') a, MD5('é') b, SHA1('abc') c, SHA2('abc', 224) d, SHA2('abc', 1) e;
-- a | b | c | d | e
-- 3259397556 | 66ddcd97cfdeabb2f6fb8a999b4bc76f | a9993e364706816aba3e25717850c26c9cd0d89d | 23097d223405d8228642a477bda255b32aadbce4bda0b3f7e36c9da7 | NULL
SELECT UNCOMPRESS(COMPRESS('abc')) a, UNCOMPRESSED_LENGTH(COMPRESS(REPEAT('a', 1000))) b, UNCOMPRESS(x'0300000001') c, LENGTH(COMPRESS('')) d;
-- a | b | c | d
-- abc | 1000 | NULL | 0

SELECT HEX(AES_ENCRYPT('a', 'k')) a, AES_DECRYPT(AES_ENCRYPT('text', 'key'), 'key') b, AES_DECRYPT('a', 'k') c, LENGTH(RANDOM_BYTES(5)) d;
-- a | b | c | d
-- 53E61674DBCC997DD27BD802A2EB9F22 | text | NULL | 5
SET block_encryption_mode = 'aes-256-cbc';
SELECT HEX(AES_ENCRYPT('a', 'k', '0123456789abcdef')) a;
-- a
-- ED8EC86B20144BB08F1DD23B3BABAA40
SELECT AES_ENCRYPT('a', 'k', 'short');
-- error 1882: The initialization vector supplied to aes_encrypt is too short. Must be at least 16 bytes long
SELECT RANDOM_BYTES(0);
-- error 1690: length value is out of range in 'random_bytes'

SELECT INET_ATON('10.0.5.9') a, INET_ATON('127.1') b, INET_NTOA(167773449) c, INET_ATON('1.256') d, IS_IPV4('1.2.3') e, IS_IPV6('::1') f;
-- a | b | c | d | e | f
-- 167773449 | 2130706433 | 10.0.5.9 | NULL | 0 | 1
SELECT INET6_NTOA(INET6_ATON('FDFE:0:0:0:5A55:CAFF:FEFA:9089')) a, INET6_NTOA(INET6_ATON('::')) b, INET6_NTOA(INET6_ATON('1:0:0:2:0:0:0:0')) c, HEX(INET6_ATON('::ffff:1.2.3.4')) d;
-- a | b | c | d
-- fdfe::5a55:caff:fefa:9089 | :: | 1:0:0:2:: | 00000000000000000000FFFF01020304
SELECT IS_IPV4_MAPPED(INET6_ATON('::ffff:1.2.3.4')) a, IS_IPV4_COMPAT(INET6_ATON('::1.2.3.4')) b, INET6_NTOA(INET6_ATON('::1')) c;
-- a | b | c
-- 1 | 1 | ::1

SELECT IS_UUID(UUID()) a, UUID() <> UUID() b, SUBSTRING(UUID(), 15, 1) c, UUID_SHORT() < UUID_SHORT() d, IS_UUID('1-2') e;
-- a | b | c | d | e
-- 1 | 1 | 1 | 1 | 0
SET @uuid = '00112233-4455-6677-8899-aabbccddeeff';
SELECT HEX(UUID_TO_BIN(@uuid, 1)) a, BIN_TO_UUID(UUID_TO_BIN(@uuid, 1), 1) b;
-- a | b
-- 66774455001122338899AABBCCDDEEFF | 00112233-4455-6677-8899-aabbccddeeff
SELECT UUID_TO_BIN('x');
-- error 1411: Incorrect string value: 'x' for function uuid_to_bin

SELECT DATABASE() a, CURRENT_ROLE() b, VERSION() = @@version c, LAST_INSERT_ID(7) d;
-- a | b | c | d
-- test | NONE | 1 | 7
SELECT LAST_INSERT_ID() a, SLEEP(0.001) b, BENCHMARK(2000, MD5('a')) c, NAME_CONST('n', 1) d, ANY_VALUE(2) e;
-- a | b | c | d | e
-- 7 | 0 | 0 | 1 | 2
SELECT SLEEP(-1);
-- error 1210: Incorrect arguments to sleep
SELECT ST_X(1);
-- error 1235: This version of MySQL doesn't yet support 'spatial functions'
SELECT NEGATE(1);
-- error 1305: FUNCTION test.NEGATE does not exist

SELECT INET6_NTOA(INET6_ATON('::ffff:010.0.00.1')) AS padded, IS_IPV4_COMPAT(INET6_ATON('::1')) AS loopback;
-- padded | loopback
-- ::ffff:10.0.0.1 | 0
SELECT _utf8mb4 x'41C0';
-- error 1300: Invalid utf8mb4 character string: 'C0'
