#include "tests/cli/venue.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

/// What a room remembers of its cards.
class CardSettingsTest : public QObject
{
    Q_OBJECT

    static bool raisesAlert(const Venue &venue, const QString &text)
    {
        return waitUntil([&] { return venue.run("alerts").out.contains(text); });
    }

private slots:
    void initTestCase_data() { Venue::addWays(); }

    void aFactoryResetCanBeTakenBack()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        QCOMPARE(venue.run("delay 10m Fan").status, 0);
        QCOMPARE(venue.run("button disabled 4").status, 0);
        VERIFY_HAS(venue.run("--json settings").out, R"({"device": "power", "differs": false)");
        QCOMPARE(venue.run("alerts").out, "There are no alerts.\n");

        QCOMPARE(venue.run("factory-reset --yes").status, 0);
        VERIFY_HAS(venue.run("--json settings").out, R"("differs": true)");
        VERIFY_HAS(venue.run("settings").out, "delay of relay 3 (Fan) is 5s, not 10m");
        QVERIFY(!held || raisesAlert(venue, "not set up as the room remembers"));
        QCOMPARE(venue.card().buttonMode(4), ButtonMode::Toggle);

        QCOMPARE(venue.run("settings write").status, 0);
        QCOMPARE(venue.card().delay(3), 10min);
        QCOMPARE(venue.card().buttonMode(4), ButtonMode::Disabled);
        const int writes = venue.card().eepromWrites();
        QCOMPARE(venue.run("--json settings write").text(), "{\"results\": []}\n");
        QCOMPARE(venue.card().eepromWrites(), writes);
        QCOMPARE(venue.commands(), 0);
    }

    void aSpareDiffersUntilItsSettingsAreKept()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        QCOMPARE(venue.run("button disabled 4").status, 0);
        const Cable spare("K8090");
        venue.edit(venue.power.port().toUtf8(), spare.port().toUtf8());
        VERIFY_HAS(venue.run("--json settings").out, R"("differs": true)");
        VERIFY_HAS(venue.run("--json settings keep").out, R"("differs": false)");
        VERIFY_HAS(venue.run("--json settings").out, R"("differs": false)");
        QCOMPARE(spare.card().eepromWrites(), 0);
        VERIFY_FAILS(venue.run("settings --device hall"), 2, "no relay card");
        venue.edit(spare.port().toUtf8(), "/nowhere");
        VERIFY_FAILS(venue.run("settings keep"), 1, "power");
    }

    void nothingGoesOnAtSwappedCardsUntilSomeoneConfirms()
    {
        QFETCH_GLOBAL(const bool, held);
        Venue venue;
        const Cable stage("K8090", {1}, venue.files.path("stage"));
        venue.edit(R"("links": [)",
                   R"("links": [)" + stage.link(R"({"id": "stage", "model": "K8090"})") + ',');
        QCOMPARE(venue.run("delay 10m Fan").status, 0);
        QCOMPARE(venue.run("settings").status, 0);
        for (const auto &[from, to] :
             {std::pair("power", "x"), std::pair("stage", "power"), std::pair("x", "stage")})
            QCOMPARE(
                std::rename(qPrintable(venue.files.path(from)), qPrintable(venue.files.path(to))),
                0);
        if (held)
            venue.hold();
        VERIFY_FAILS(venue.run("relay on Fan"), 1, "swapped ports");
        VERIFY_FAILS(venue.run("timer 1 --device stage"), 1, "swapped ports");
        for (const char *line : {"delay 10m Fan", "factory-reset --yes", "settings write"})
            VERIFY_FAILS(venue.run(line + QString(" --device power")), 1, "swapped ports");
        QCOMPARE(venue.power.switchings() + stage.switchings() + stage.card().eepromWrites(), 0);
        QCOMPARE(venue.run("relay off Fan").status, 0);
        QVERIFY(!held || raisesAlert(venue, "swapped ports"));
        QCOMPARE(venue.run("settings keep").status, 0);
        QCOMPARE(venue.run("relay on Fan").status, 0);
        QCOMPARE(stage.card().relaysOn(), ChannelSet{3});
    }

    void aSwappedCardIsKnownWhileTheOtherIsSilent()
    {
        const Venue venue;
        const Cable stage("K8090");
        venue.edit(R"("links": [)",
                   R"("links": [)" + stage.link(R"({"id": "stage", "model": "K8090"})") + ',');
        QCOMPARE(venue.run("button disabled 1 --device stage").status, 0);
        QCOMPARE(venue.run("settings").status, 0);
        venue.edit(stage.port().toUtf8(), "/nowhere");
        venue.edit(venue.power.port().toUtf8(), stage.port().toUtf8());
        VERIFY_FAILS(venue.run("relay on Fan"), 1, "swapped ports");
        QCOMPARE(stage.switchings(), 0);
    }

    void aDamagedMemoryRaisesAnAlert()
    {
        const Venue venue;
        venue.files.write("rack.json.cards", R"({"cards": )");
        QCOMPARE(venue.run("settings").status, 0);
        VERIFY_HAS(venue.run("alerts").out, "rack.json.cards could not be read");
    }
};

RACKPANEL_SUITE(CardSettingsTest)

} // namespace rackpanel::test

#include "card_settings_unix_test.moc"
