import datetime
import decimal
import os

import pymysql

env = os.environ
target = dict(host=env["DB_HOST"], port=int(env["DB_PORT"]), user=env["DB_USER"], password=env["DB_PASSWORD"], database=env["DB_NAME"])
db = pymysql.connect(**target, ssl={"check_hostname": False})
cursor = db.cursor()
cursor.execute("""CREATE TABLE kinds (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(20) UNIQUE, price DECIMAL(8,2), ratio DOUBLE,
    bytes BLOB, moment DATETIME(6), day DATE, span TIME, doc JSON)""")
row = ("Zoë 🐬", decimal.Decimal("12.50"), 0.25, b"\x00\xff'\\", datetime.datetime(2024, 2, 29, 1, 2, 3, 4),
       datetime.date(1999, 12, 31), datetime.timedelta(hours=30), '{"a": [1]}')
insert = "INSERT INTO kinds VALUES (NULL, %s, %s, %s, %s, %s, %s, %s, %s)"
assert cursor.execute(insert, row) == 1 and cursor.lastrowid == 1
assert cursor.executemany("INSERT INTO kinds (name) VALUES (%s)", [(f"n{n}",) for n in range(1000)]) == 1000
db.commit()
cursor.execute("SELECT * FROM kinds WHERE id = 1")
assert cursor.fetchall() == ((1, *row),)

try:
    cursor.execute(insert, row)
    raise AssertionError("no unique violation")
except pymysql.IntegrityError as error:
    assert error.args[0] == 1062
cursor.execute("DELETE FROM kinds")
db.rollback()
db.ping(reconnect=False)

with pymysql.connect(**target, cursorclass=pymysql.cursors.SSDictCursor) as other, other.cursor() as streaming:
    streaming.execute("SELECT name FROM kinds")
    assert sum(1 for _ in streaming) == 1001
print("ok")
