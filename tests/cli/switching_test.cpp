#include "core/base/text.h"
#include "tests/cli/venue.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

/// Each test runs directly and through a holder, and expects the same of both.
class SwitchingTest : public QObject
{
    Q_OBJECT

private slots:
    void keepsInterlocksAndLimitsAndPulses()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        venue.edit(
            R"("K8090")",
            R"("K8090", "interlocks": [{"relays": [4, 5], "pause": 0.1}], "limits": {"6": 30})");
        VERIFY_FAILS(venue.run("relay on 4 5"), 2, "are interlocked");
        QCOMPARE(venue.run("relay on 4").text(), "power, relay 4: on\n");
        QCOMPARE(venue.run("relay toggle 5").text(), "power, relay 5: on\n");
        QCOMPARE(venue.relaysOn(), "5");
        VERIFY_HAS(venue.run("timer 1 --for 0.3s --json").text(),
                   R"("value": {"timer": 0.3}, "result": "confirmed")");
        QCOMPARE(venue.relaysOn(), "5");
        const Ending all = venue.run("relay on all");
        QCOMPARE(all.status, 1);
        VERIFY_HAS(all.out, "relay 6: on for 30s");
        VERIFY_HAS(all.err, "skipped relay 4, relay 5");
        VERIFY_FAILS(venue.run("delay 0.5s 1"), 2, "whole seconds");
    }

    void initTestCase_data() { Venue::addWays(); }

    void statusReadsTheDevicesAfresh()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        venue.video.switcher().press(2, 1);
        venue.video.switcher().press(0, 3);
        QCOMPARE(venue.run("status --device hall").text(),
                 "Hall (hall): VS-808, machine 1, " + venue.video.port()
                     + ", online\n"
                       "  OUTPUT       INPUT\n"
                       "  1 Projector  2 Camera\n"
                       "  2            2 Camera\n"
                       "  3            off\n"
                       "  4            4\n"
                       "  5            5\n"
                       "  6            6\n"
                       "  7            7\n"
                       "  8            8         locked\n");
        venue.card().setButton(2, true);
        QCOMPARE(venue.run("--json status").text().remove('"'),
                 "{devices: [{id: hall, model: VS-808, machine: 1, online: true, "
                 "routes: {1: 2, 2: 2, 3: off, 4: 4, 5: 5, 6: 6, 7: 7, 8: 8}}, "
                 "{id: foyer, model: VS-606, machine: 2, online: true, "
                 "routes: {1: 1, 2: 2, 3: 3, 4: 4, 5: 5, 6: 6}}, "
                 "{id: power, model: K8090, online: true, firmware: 2016-W06, jumper: false, "
                 "relays: {1: off, 2: on, 3: off, 4: off, 5: off, 6: off, 7: off, 8: off}, "
                 "remaining: {}, delays: {1: 5, 2: 5, 3: 5, 4: 5, 5: 5, 6: 5, 7: 5, 8: 5}, "
                 "buttons: {1: toggle, 2: toggle, 3: toggle, 4: toggle, 5: toggle, 6: toggle, "
                 "7: toggle, 8: toggle}}]}\n");
        QCOMPARE(venue.commands(), 0);
    }

    void routes()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        QCOMPARE(venue.run("route camera PROJECTOR 3").text(),
                 "Hall, output 1 (Projector): input 2 (Camera)\n"
                 "Hall, output 3: input 2 (Camera)\n");
        QCOMPARE(venue.video.routes(), "2 2 2 4 5 6 7 8");
        QCOMPARE(venue.run("route off bar --json").text(),
                 R"({"results": [{"device": "foyer", "kind": "route", "number": 2, )"
                 R"("value": "off", "result": "confirmed"}]})"
                 "\n");
        QCOMPARE(venue.video.routes(2), "1 0 3 4 5 6");
        QCOMPARE(venue.run("--device foyer route 4 all").status, 0);
        QCOMPARE(venue.video.routes(2), "4 4 4 4 4 4");
        if (held)
            QVERIFY(venue.holder->prints("foyer, output 2 (Bar): off  [rackctl]\n"));
    }

    void switchesRelays()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        QCOMPARE(venue.run("relay on 1 fan").text(),
                 "power, relay 1: on\npower, relay 3 (Fan): on\n");
        QCOMPARE(venue.relaysOn(), "1, 3");
        QCOMPARE(venue.run("relay toggle 1 2").text(), "power, relay 1: off\npower, relay 2: on\n");
        QCOMPARE(venue.relaysOn(), "2, 3");
        QCOMPARE(venue.run("relay OFF all").text().count(": off\n"), 8);
        QCOMPARE(venue.relaysOn(), "");
    }

    void runsTimers()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        QCOMPARE(venue.run("timer fan --for 1h30m").text(),
                 "power, relay 3 (Fan): on for 1h 30m\n");
        VERIFY_HAS(venue.run("status --device power --json").text(), R"("remaining": {"3": 5)");
        const Ending on = venue.run("relay on fan");
        QCOMPARE(on.status, 0);
        VERIFY_HAS(on.err, "The timer of relay 3 still runs");
        QCOMPARE(venue.run("delay 1:00:00 4").text(), "power, delay of relay 4: 1h\n");
        QCOMPARE(venue.card().delay(4), 3600s);
        QCOMPARE(venue.run("timer 4").text(), "power, relay 4: on for its stored delay\n");
        QCOMPARE(toText(venue.card().runningTimers()), "3, 4");
    }

    void storesButtonModesAndResets()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        QCOMPARE(venue.run("button disabled 2").text(), "power, button 2: disabled\n");
        QCOMPARE(venue.card().buttonMode(2), ButtonMode::Disabled);
        QCOMPARE(venue.card().buttonMode(1), ButtonMode::Toggle);
        venue.card().setButton(1, true);
        VERIFY_FAILS(venue.run("factory-reset"), 2, "Add --yes");
        QCOMPARE(venue.relaysOn(), "1");
        QCOMPARE(venue.run("factory-reset --yes").text(), "power, all settings: factory reset\n");
        QCOMPARE(venue.card().buttonMode(2), ButtonMode::Toggle);
        QCOMPARE(venue.relaysOn(), "");
    }

    void obeysLocks()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        VERIFY_FAILS(venue.run("route camera 1 8"), 1, "output 8. Locked by the operator.");
        QCOMPARE(venue.run("lock fan").text(), "power, relay 3 (Fan): locked\n");
        VERIFY_HAS(venue.files.read("rack.json"), R"("locked": [3])");
        VERIFY_FAILS(venue.run("relay toggle fan"), 1, "Locked by the operator.");
        VERIFY_FAILS(venue.run("factory-reset --yes"), 1, "relay 3 is locked");
        QCOMPARE(venue.commands(), 0);

        const Ending all = venue.run("route camera all");
        QCOMPARE(all.status, 1);
        QCOMPARE(all.err, "rackctl: Hall: skipped output 8. Locked by the operator.\n");
        QCOMPARE(venue.video.routes(), "2 2 2 2 2 2 2 8");
        QCOMPARE(venue.run("unlock 8 --device hall --json").text(),
                 R"({"changes": [{"device": "hall", "kind": "lock", "number": 8, "value": false}]})"
                 "\n");
        QCOMPARE(venue.run("route lectern 8").status, 0);
        QCOMPARE(venue.video.switcher().route(8), 1);
    }

    void aWrongCallListsTheChoicesAndChangesNothing()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        for (const auto &[line, cause] : QList<std::pair<QString, QString>>{
                 {"route camra 1 --device hall", "Choose from: 1 (Lectern), 2 (Camera), 3, 4"},
                 {"route 1 1 9 --device hall", "no output \"9\". Choose from: 1 (Projector)"},
                 {"route 7 7", "Add --device with one of: hall, foyer."},
                 {"route 1 1 --device hal", "Choose from: hall, foyer, power."},
                 {"route 1 1 --device power", "which has no routes"},
                 {"relay up 1", "Choose from: on, off, toggle."},
                 {"relay on 1 fna", "Choose from: 1, 2, 3 (Fan), 4"},
                 {"timer 1 --for soon", "\"soon\" is not a time"},
                 {"timer 1 --for 19h", "from 0.1 to 65535 seconds"},
                 {"button latch 1", "Choose from: momentary, toggle, timed, disabled."}})
            VERIFY_FAILS(venue.run(line), 2, cause);
        QCOMPARE(venue.commands() + venue.card().eepromWrites(), 0);
    }

    void anAmbiguousLabelSwitchesNothing()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        venue.edit(R"("1": "Projector")", R"("1": "Bar", "2": "bar")");
        venue.edit("Fan", "All");
        VERIFY_FAILS(venue.run("route 3 bar"), 2, "More than one device fits");
        VERIFY_FAILS(venue.run("route 3 bar --device hall"), 2, "Give the number");
        VERIFY_FAILS(venue.run("relay on all"), 2, "also the label of relay 3");
        QCOMPARE(venue.commands(), 0);
    }

    void aSilentDeviceFailsAndSaysWhatToCheck()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        venue.edit("2000", "150");
        venue.video.switcher(2).setPlugged(false);
        VERIFY_FAILS(venue.run("route 1 bar"), 1, "set to machine 2");
        const Ending status = venue.run("status --device foyer --json");
        QCOMPARE(status.status, 1);
        VERIFY_HAS(status.out, R"("online": false, "routes": {"1": null, "2": null)");
        VERIFY_HAS(status.err, "rackctl: foyer: No answer on ");
        venue.video.switcher(2).setPlugged(true);
        QVERIFY(waitUntil([&] { return venue.run("status --device foyer").status == 0; }));
        QCOMPARE(venue.commands(), 0);
    }

    void tracesFramesToStandardError()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        const Ending ending = venue.run("--trace route 6 5 --device foyer");
        QCOMPARE(ending.status, 0);
        QCOMPARE(ending.out, "foyer, output 5: input 6\n");
        VERIFY_HAS(ending.err, "  sent       01 85 86  machine 2: input 6 to output 5\n");
        VERIFY_HAS(ending.err, "  received   41 85 86  machine 2: input 6 to output 5\n");
        // A holder polls, but a one-shot command sends only what it needs.
        if (!held)
            QCOMPARE(venue.video.heard() + venue.power.heard(), "01 A0 01 85 86");
    }

    void aBrokenRackFileStopsEveryCommandUnlessItIsHeld()
    {
        QFETCH_GLOBAL(const bool, held);
        const Venue venue(held);
        venue.edit(R"("machine": 2)", R"("machine": 2, "lokced": [1])");
        const Ending warned = venue.run("route 3 bar");
        QCOMPARE(warned.status, 1);
        VERIFY_HAS(warned.err, "Did you mean \"locked\"?");
        venue.edit("lokced", "locked");
        QCOMPARE(venue.run("route 3 bar").status, 0);
        venue.edit("VS-606", "VS-909");
        const Ending broken = venue.run("route 4 bar");
        VERIFY_HAS(broken.err, "rack.json, line 5: ");
        QCOMPARE(broken.status, held ? 0 : 2);
        QCOMPARE(venue.commands(), held ? 2 : 1);
    }
};

RACKPANEL_SUITE(SwitchingTest)

} // namespace rackpanel::test

#include "switching_test.moc"
