<?php
[$user, $password, $name] = [getenv('DB_USER'), getenv('DB_PASSWORD'), getenv('DB_NAME')];
$db = mysqli_init();
$db->real_connect(getenv('DB_HOST'), $user, $password, $name, (int) getenv('DB_PORT'), null, MYSQLI_CLIENT_COMPRESS);
$db->set_charset('utf8mb4');
$db->query('CREATE TABLE item (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(20), body LONGBLOB, moment DATETIME(3))');

$insert = $db->prepare('INSERT INTO item VALUES (NULL, ?, ?, ?)');
[$title, $body, $moment] = ['Zoë', null, '2024-02-29 01:02:03.456'];
$insert->bind_param('sbs', $title, $body, $moment);
for ($round = 0; $round < 3; $round++) {
    $insert->send_long_data(1, str_repeat("\xff", 100000));
    $insert->send_long_data(1, 'end');
    $insert->execute();
}
assert($insert->insert_id === 3);

$select = $db->prepare('SELECT id, name, LENGTH(body), moment FROM item ORDER BY id');
$select->attr_set(MYSQLI_STMT_ATTR_CURSOR_TYPE, MYSQLI_CURSOR_TYPE_READ_ONLY);
$select->execute();
$select->bind_result($id, $found, $length, $when);
for ($count = 0; $select->fetch(); $count++) assert([$id, $found, $length, $when] === [$count + 1, $title, 100003, $moment]);
assert($count === 3);

$db->multi_query('SET @x = 7; SELECT @x; SELECT COUNT(*) FROM item');
$results = [];
do {
    if ($result = $db->store_result()) $results[] = $result->fetch_column();
} while ($db->next_result());
assert($results === ['7', '3']);

$db->change_user($user, $password, $name);
assert($db->query('SELECT @x')->fetch_column() === null);
assert(str_starts_with($db->stat(), 'Uptime: '));
echo "ok\n";
