#pragma once

#include "tests/cli/venue.h"
#include "tests/support/broker.h"

#include <QJsonDocument>

namespace rackpanel::test {

/// A Venue whose rack has the topic "r/hall" on a broker, with the presets "Show" and "Dark" and
/// the sequence "Scan". It is not held yet.
struct MqttVenue : Venue
{
    explicit MqttVenue(const Broker &on, const QByteArray &keys = R"("control": true)") : broker(on)
    {
        files.write(
            "presets/show.json",
            presetText("Show",
                       R"("hall": {"routes": {"1": 5}}, "power": {"relays": {"1": "on"}})"));
        files.write("presets/dark.json",
                    presetText("Dark", R"("power": {"relays": {"1": "off", "2": "off"}})"));
        files.write("presets/scan.json", sequenceText("Scan", {"hall 2 3", "1h", "power 2 on"}));
        edit(R"("links")", R"("mqtt": {"broker": ")" + broker.address()
                               + R"(", "topic": "r/hall", )" + keys + R"(}, "links")");
    }

    /// Returns when the broker has the whole state.
    void connect()
    {
        listener = std::make_unique<Listener>(broker);
        hold();
        QVERIFY(listener->settlesOn("r/hall/status", "online"));
        for (const char *topic : {"power/relay/8", "hall/output/8", "foyer/output/6"})
            QVERIFY(waitUntil([&] {
                return listener->last().value(QString("r/hall/device/") + topic, "unknown")
                       != "unknown";
            }));
    }

    /// Publishes under the rack's topic, and gives "ok" or the result's error.
    QString command(const QString &topic, const QByteArray &payload,
                    const QStringList &options = {}) const
    {
        const qsizetype before = listener->all("r/hall/result").size();
        broker.publish("r/hall/" + topic, payload, options);
        waitUntil([&] { return listener->all("r/hall/result").size() > before; });
        const QJsonDocument result =
            QJsonDocument::fromJson(listener->all("r/hall/result").value(before).toUtf8());
        return result["ok"].toBool() ? "ok" : result["error"].toString();
    }

    const Broker &broker;
    std::unique_ptr<Listener> listener;
};

} // namespace rackpanel::test
