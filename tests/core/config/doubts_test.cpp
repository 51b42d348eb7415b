#include "tests/support/preset_parts.h"
#include "tests/support/remarks.h"
#include "tests/support/sample_files.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

/// What the current format does not understand, and how that is saved and mended.
class DoubtsTest : public QObject
{
    Q_OBJECT

    static RackConfig rackWith(const char *place, const char *keys)
    {
        return *parseRack(asCurrent(sampleWith(place, keys)), "f.json");
    }

    static RackConfig mendedRack(RackConfig rack, Mend how)
    {
        const Result<> done = mendEdit(holdsOf(rack).first().doubt, how)(rack);
        return done ? *asSaved(rack) : RackConfig();
    }

private slots:
    void anUnknownKeyHoldsBackOnlyWhatItStandsIn_data()
    {
        QTest::addColumn<QString>("consequence");
        QTest::newRow("rack") << "No relay goes on anywhere.";
        QTest::newRow("link") << "No route is made, and no relay goes on, on the port sim.";
        QTest::newRow("hall") << "No route is made on hall.";
        QTest::newRow("power") << "No relay on power goes on.";
        QTest::newRow("interlock") << "No relay on power goes on.";
        QTest::newRow("entry") << R"(The schedule's "Down" at 22:00 does not run.)";
        QTest::newRow("holiday") << "No entry runs that depends on holidays.";
        QTest::newRow("web") << "The web server stays off.";
        QTest::newRow("mqtt") << "MQTT stays off.";
        QTest::newRow("videohub") << "The Videohub server stays off.";
        for (const char *place : {"preset", "part", "timer", "step"})
            QTest::newRow(place) << R"("P" cannot be recalled.)";
    }

    void anUnknownKeyHoldsBackOnlyWhatItStandsIn()
    {
        QFETCH(const QString, consequence);
        const QByteArray place = QTest::currentDataTag();
        const QByteArray text = asCurrent(sampleWith(place, R"("nicht_am": "Sonntag")"));
        for (const QByteArray &form : {text, resaved(text)}) {
            const QString said = remarksOnFile(form);
            QVERIFY2(said.startsWith(consequence) && !said.contains('\n'), qPrintable(said));
            VERIFY_HAS(said, R"(the key "nicht_am" means nothing here)");
        }

        const QByteArray noted = asCurrent(sampleWith(place, R"("note": {"enabled": false})"));
        QCOMPARE(remarksOnFile(noted), "");
        VERIFY_HAS(resaved(noted), R"("note": {"enabled": false})");
    }

    void aNoteMayStandAmongNumbersAndDevices()
    {
        for (const QByteArray &text :
             {sampleWith("hall", R"("inputs": {"1": "A", "note": "mine"})"),
              sampleWith("power", R"("actions": {"note": "mine"})"),
              presetText("P", R"("note": "mine", "a": {"routes": {"1": 1}})"),
              presetText("P", R"("a": {"routes": {"note": "mine", "1": 1}})")}) {
            QCOMPARE(remarksOnFile(asCurrent(text)), "");
            QCOMPARE(resaved(asCurrent(text)).count("mine"), 1);
        }
    }

    void aBadValueIsSavedAsItWasTyped_data()
    {
        QTest::addColumn<QByteArray>("place");
        QTest::addColumn<QByteArray>("keys");
        const auto row = [](const char *place, const char *keys) {
            QTest::newRow(keys) << QByteArray(place) << QByteArray(keys);
        };
        row("rack", R"("name": ["A"])");
        row("rack", R"("web": true)");
        row("rack", R"("holidays": "soon")");
        row("link", R"("timeout_ms": "long")");
        row("hall", R"("machine": "two")");
        row("hall", R"("locked": [2, 9])");
        row("hall", R"("follows": "nobody")");
        row("power", R"("limits": {"4": "soon"})");
        row("power", R"("interlocks": [4, 5])");
        row("entry", R"("days": "first Wednesday")");
        row("entry", R"("date": "04.03.2027")");
        row("entry", R"("enabled": "maybe")");
        row("videohub", R"("devices": ["gone"])");
    }

    void aBadValueIsSavedAsItWasTyped()
    {
        QFETCH(const QByteArray, place);
        QFETCH(const QByteArray, keys);
        RackConfig rack = rackWith(place, keys);
        QCOMPARE(holdsOf(rack).size(), 1);
        rack.device("power")->locked = {1};
        rack.device("hall")->setLabel(LabelKind::Input, 1, "Lectern");
        const Result<RackConfig> saved = asSaved(rack);
        VERIFY_OK(saved);
        VERIFY_HAS(saved->source, keys);
        VERIFY_HAS(saved->source, "Lectern");
        QCOMPARE(holdsOf(*saved).size(), 1);

        for (rack = *saved; !holdsOf(rack).isEmpty();)
            rack = mendedRack(rack, Mend::KeepAsNote);
        QCOMPARE(rack.devices().size(), 2);
        VERIFY_HAS(rack.source, "\"note\"");
    }

    void anEditThatWouldOverwriteADoubtIsRefused()
    {
        for (const char *keys : {R"("limits": {"4": "soon"})", R"("limit": {"4": 30})"}) {
            RackConfig rack = rackWith("power", keys);
            rack.device("power")->limits[1] = std::chrono::seconds(5);
            VERIFY_HAS(asSaved(rack).error().text, "Mend that first");
        }
        Preset preset = *parsePreset(asCurrent(sampleWith("part", R"("rotues": {})")), "p");
        preset.name = "Q";
        VERIFY_HAS(*toCheckedBytes(preset), "rotues");
        preset.parts.first().relays[2] = {};
        VERIFY_HAS(toCheckedBytes(preset).error().text, "Mend that first");
    }

    void anEntryWithoutItsTimeDoesNotGetOne()
    {
        const QByteArray text =
            asCurrent(rackText({}, R"("schedule": [{"recall": "A"}, "22:00"])"));
        const RackConfig rack = *parseRack(resaved(text), "r");
        VERIFY_HAS(rack.schedule[0].unclear, R"("at" is missing)");
        VERIFY_HAS(rack.schedule[1].unclear, "expected an object");
    }

    void theMeantKeyMendsASlip()
    {
        const auto mendedWith = [](const char *place, const char *keys) {
            return mendedRack(rackWith(place, keys), Mend::UseMeantKey);
        };
        QVERIFY(mendedWith("power", R"("interlock": [{"relays": [4, 5]}])")
                    .device("power")
                    ->interlockOf(4));
        QCOMPARE(mendedWith("hall", R"("machin": 2)").device("hall")->machine, 2);
        const RackConfig hub = mendedWith("videohub", R"("enable": false)");
        QVERIFY(!hub.videohub.enabled && holdsOf(hub).isEmpty());

        const Preset slip = *parsePreset(presetText("P", R"("a": {"rotues": {"1": 2}})"), "p");
        QCOMPARE(
            partOf(*mended(slip, slip.doubts.first(), Mend::UseMeantKey), "a")->routes.value(1), 2);
        QCOMPARE(remarks(mended(slip, slip.doubts.first(), Mend::KeepAsNote)), "");
    }

    void aMendOfAnEarlierTextIsRefused()
    {
        const Doubt stale = holdsOf(rackWith("hall", R"("machin": 2)")).first().doubt;
        RackConfig now = rackWith("hall", R"("locked": [2])");
        VERIFY_HAS(mendEdit(stale, Mend::KeepAsNote)(now).error().text, "changed meanwhile");
    }

    void aHolidayOfOverHalfAYearIsRemarkedOn()
    {
        VERIFY_HAS(remarksOnFile(rackText({}, R"("holidays": ["2026-12-23 to 2028-01-03"])")),
                   "lasts 377 days");
        QCOMPARE(remarksOnFile(rackText({}, R"("holidays": ["2027-06-01 to 2027-09-30"])")), "");
    }
};

RACKPANEL_SUITE(DoubtsTest)

} // namespace rackpanel::test

#include "doubts_test.moc"
