#pragma once

#include "tests/support/scratch.h"

namespace rackpanel::test {

/// A file of version 1 with `keys` added to one of its objects: "rack", "link", "hall", "power",
/// "interlock", "entry", "holiday", "web", "mqtt", "videohub", "preset", "part", "timer" or "step".
inline QByteArray sampleWith(const QByteArray &place, const QByteArray &keys)
{
    QByteArray rack = rackText(
        "{<link>\"port\": \"sim\", \"devices\": ["
        "{<hall>\"id\": \"hall\", \"model\": \"VS-808\"}]},"
        "{\"port\": \"sim\", \"devices\": [{<power>\"id\": \"power\", \"model\": \"K8090\","
        "\"relays\": {\"3\": \"Heater\"}}]}",
        R"(<rack>"schedule": [{<entry>"at": "22:00", "recall": "Down"}])");
    if (place == "interlock")
        rack.replace("<power>", R"("interlocks": [{<interlock>"relays": [4, 5]}], )");
    if (place == "holiday")
        rack.replace("<rack>", R"("holidays": [{<holiday>"date": "2027-05-01"}], )");
    if (place == "web" || place == "videohub")
        rack.replace("<rack>", '"' + place + "\": {<" + place + R"(>"listen": "127.0.0.1:1"}, )");
    if (place == "mqtt")
        rack.replace("<rack>", R"("mqtt": {<mqtt>"broker": "URL", "topic": "t"}, )")
            .replace("URL", "mqtt://b");
    const QByteArray preset =
        presetText("P", R"("power": {<part>"relays": {"1": {<timer>"timer": 5}}})")
            .insert(1, "<preset>");
    const QByteArray sequence = sequenceText("P", {"5s"}).replace("{\"wait", "{<step>\"wait");
    const QByteArray mark = '<' + place + '>';
    QByteArray text = rack.contains(mark) ? rack : preset.contains(mark) ? preset : sequence;
    if (!text.contains(mark))
        qFatal("No sample has %s", mark.constData());
    text.replace(mark, '\n' + keys + ",\n");
    for (const char *unused :
         {"<link>", "<hall>", "<power>", "<rack>", "<entry>", "<part>", "<timer>", "<preset>"})
        text.replace(unused, "");
    return text;
}

} // namespace rackpanel::test
