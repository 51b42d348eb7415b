#include "core/base/text.h"
#include "core/rack/records/alerting.h"
#include "tests/support/networked_rack.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class AlertsTest : public QObject
{
    Q_OBJECT

    /// Relays 1 to 3 of "a" are on, and "Down" switches them off.
    struct Rig : NetworkedRack
    {
        Rig()
        {
            addSequence("Down", {"a 1 off", "5s", "a 2 off", "a 3 off"});
            start();
            ask(changesFor("a", {1, 2, 3}, SwitchRelay{true}));
            settle();
            commands.clear();
        }
        Result<> clear(std::optional<int> id) const
        {
            return clearAlerts(*rack, id, "test", [](const Result<> &) {});
        }
    };

private slots:
    void aFailedSequenceSaysWhatIsLeftOn()
    {
        Rig rig;
        VERIFY_OK(setLocked(*rig.rack, "a", {2}, true));
        rig.recall("Down");
        QCOMPARE(rig.outcome(), "a 1=off");
        QCOMPARE(rig.alerts(), {"a relay 2 and a relay 3 are still on. Not completed: preset "
                                "\"Down\", from test. a relay 2 is locked."});
    }

    void whatSomeoneHearsOrWishesIsNoAlert()
    {
        Rig rig;
        const quint64 down = rig.recall("Down");
        rig.runFor(1s);
        rig.rack->sequencer().stop(down, "test");
        rig.card("b").setPlugged(false);
        rig.ask({{"b", 1, SwitchRelay{false}}});
        rig.runFor(10s);
        QCOMPARE(rig.alerts(), QStringList());
    }

    void aFailedButtonActionLeavesOne()
    {
        Rig rig;
        rig.card("c").setPlugged(false);
        rig.press("a", 8);
        rig.runFor(10s);
        QCOMPARE(rig.alerts().size(), 1);
        VERIFY_HAS(rig.alerts()[0], "preset \"Wall\", from button 8 of a");
    }

    void anInterlockAlarmLeavesOne()
    {
        Rig rig;
        VERIFY_OK(editDevice(rig.rack->document(), "b", [](DeviceConfig &b) {
            b.interlocks = {{{1, 2}, 0ms}};
        }));
        rig.press("b", 1);
        rig.runFor(1s);
        rig.press("b", 2);
        rig.runFor(1s);
        QCOMPARE(rig.alerts().size(), 1);
        VERIFY_HAS(rig.alerts()[0], "nterlock");
    }

    void aPowerCutLeavesOne()
    {
        Rig rig;
        rig.card("a").cutPower();
        rig.runFor(10s);
        QCOMPARE(rig.alerts(),
                 {"a relay 1, a relay 2 and a relay 3 went off. a seems to have lost power."});
    }

    void aCardThatReturnsWithRelaysOnHasNotLostPower()
    {
        Rig rig;
        rig.card("a").setPlugged(false);
        rig.runFor(10s);
        rig.press("a", 2);
        rig.card("a").setPlugged(true);
        rig.runFor(10s);
        QCOMPARE(rig.alerts(), {"a relay 2 went off while a was out of reach."});
    }

    void anOffButtonThatEndsAPowerUpLeavesNone()
    {
        Rig rig;
        rig.files.write("presets/wall.json", sequenceText("Wall", {"b 2 off", "2s", "b 1 off"}));
        rig.addSequence("Up", {"b 1 on", "5s", "b 2 on"});
        rig.recall("Up");
        rig.runFor(1s);
        rig.press("a", 8);
        QCOMPARE(rig.outcome(), "b 1=on, b 1=off");
        QCOMPARE(rig.alerts(), QStringList());
    }

    void aSequenceThatEndsWithItsHolderLeavesOne()
    {
        Rig rig;
        rig.recall("Down");
        rig.runFor(1s);
        rig.start();
        QCOMPARE(rig.outcome(), "a 1=off");
        QCOMPARE(rig.alerts().size(), 1);
        VERIFY_HAS(rig.alerts()[0], "a relay 2 and a relay 3 are still on.");
    }

    void theyOutliveAKilledHolderUntilCleared()
    {
        Rig rig;
        rig.disk.syncTime = 1h;
        for (const char *text : {"one", "two", "one"})
            raiseAlert(*rig.rack, {text});
        rig.kill();
        rig.start();
        QCOMPARE(rig.alerts(), QStringList({"two", "one (2 times)"}));
        VERIFY_HAS(rig.clear(7).error().text, "no alert 7");
        VERIFY_OK(rig.clear(1));
        rig.start();
        QCOMPARE(rig.alerts(), {"two"});
        VERIFY_OK(rig.clear({}));
        rig.start();
        raiseAlert(*rig.rack, {"three"});
        QCOMPARE(rig.alerts(), {"three"});
        QCOMPARE(rig.rack->alerts().all()[0].id, 3);
    }

    void theyAreSavedOnceTheDiskHasRoom()
    {
        SKIP_ON_WINDOWS("a full disk");
        Rig rig;
        rig.disk.isFull = true;
        raiseAlert(*rig.rack, {"one"});
        rig.runFor(1min);
        rig.disk.isFull = false;
        rig.runFor(6s);
        rig.kill();
        rig.start();
        QCOMPARE(rig.alerts(), {"one"});
    }

    void theirNumberIsBounded()
    {
        const Rig rig;
        for (int count = 1; count <= 130; ++count)
            raiseAlert(*rig.rack, {num(count)});
        QCOMPARE(rig.alerts().size(), 100);
        QCOMPARE(rig.alerts().first(), "31");
    }

    void aSlowSaveOfALockEndsNoPowerDown()
    {
        Rig rig;
        rig.disk.syncTime = 3500ms;
        rig.recall("Down");
        rig.runFor(3s);
        std::optional<Result<>> saved;
        rig.rack->locks().setLocked("a", {8}, true, "test",
                                    [&](const Result<> &result) { saved = result; });
        const quint64 on = rig.ask({{"a", 8, SwitchRelay{true}}});
        QCOMPARE(rig.outcome(), "a 1=off, a 2=off, a 3=off");
        QCOMPARE(rig.reports[on].count(Outcome::Kind::Locked), 1);
        VERIFY_OK(saved.value_or(Error{"It never ended."}));
        QCOMPARE(rig.alerts(), QStringList());
    }
};

RACKPANEL_SUITE(AlertsTest)

} // namespace rackpanel::test

#include "alerts_test.moc"
