#include "tests/core/automation/scheduled_rack.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

/// The schedule, when the computer's clock or its zone is changed.
class ClockChangesTest : public QObject
{
    Q_OBJECT

    /// It has no entries yet, and relay 1 of "a" is on.
    struct Rig : ScheduledRack
    {
        Rig()
        {
            use({});
            switchOn({1});
        }

        void use(const QList<ScheduleEntry> &entries)
        {
            setEntries(entries);
            runFor(2s);
        }

        /// `time` is a day of February 2027 and a time, as in "01T22:00".
        void goTo(const char *time, const char *zone = "+01:00")
        {
            setWall(isoTime(QByteArray("2027-02-") + time + ":00" + zone));
            if (scheduler)
                runFor(2s);
        }

        void returnAt(const char *time, const char *zone = "+01:00")
        {
            scheduler.reset();
            stop();
            goTo(time, zone);
            restart();
            runFor(2s);
        }

        QString allAlerts() const { return alerts().join(' '); }
    };

    static ScheduleEntry lateEntry(TimeOfDay at, const QString &preset)
    {
        return {.at = at, .late = 12h, .recall = preset};
    }

    static void addRestarts()
    {
        QTest::addColumn<bool>("restarts");
        QTest::newRow("under a holder") << false;
        QTest::newRow("between holders") << true;
    }

private slots:
    void aZoneFurtherEastLosesNoRun_data() { addRestarts(); }

    void aZoneFurtherEastLosesNoRun()
    {
        QFETCH(const bool, restarts);
        Rig rig;
        rig.goTo("01T21:30");
        rig.use({lateEntry({22, 0}, "Off"), {.at = {22, 10}, .recall = "Off"}});
        restarts ? rig.returnAt("01T22:31", "+02:00") : rig.goTo("01T22:31", "+02:00");
        QCOMPARE(rig.outcome(), "a 1=off");
        VERIFY_HAS(rig.allAlerts(), "The 22:10 \"Off\" was not completed");
        QCOMPARE(rig.runs(), 1);
    }

    void aRunThatWaitsOutlastsAChangeOfZoneAndOfHolder()
    {
        Rig rig;
        rig.goTo("01T21:59");
        rig.use({lateEntry({22, 0}, "Off")});
        rig.card("a").setPlugged(false);
        rig.runFor(2min);
        rig.goTo("01T23:02", "+02:00");
        rig.returnAt("01T23:05", "+02:00");
        rig.card("a").setPlugged(true);
        QCOMPARE(rig.outcome(), "a 1=off");
    }

    void aZoneFurtherWestRepeatsNoRun()
    {
        Rig rig;
        rig.goTo("01T21:59");
        rig.use({lateEntry({22, 0}, "Off")});
        QCOMPARE(rig.runs(), 1);
        rig.goTo("01T21:03", "+00:00");
        rig.goTo("01T21:59", "+00:00");
        QCOMPARE(rig.runs(), 1);
        QCOMPARE(rig.alerts(), QStringList());
    }

    void aClockThatIsSetBackRaisesAnAlert_data() { addRestarts(); }

    void aClockThatIsSetBackRaisesAnAlert()
    {
        QFETCH(const bool, restarts);
        Rig rig;
        rig.goTo("02T08:00");
        rig.use({lateEntry({22, 0}, "Off")});
        restarts ? rig.returnAt("01T23:00") : rig.goTo("01T23:00");
        VERIFY_HAS(rig.allAlerts(), "clock has been set back by at least");
        QCOMPARE(rig.outcome(), "");
    }

    void backAndForthMakesNoRunThatWasRuledOut_data()
    {
        QTest::addColumn<bool>("pauses");
        QTest::newRow("added after its time") << false;
        QTest::newRow("paused with no holder") << true;
    }

    void backAndForthMakesNoRunThatWasRuledOut()
    {
        QFETCH(const bool, pauses);
        Rig rig;
        rig.goTo(pauses ? "01T13:00" : "01T15:00");
        rig.use({lateEntry({14, 0}, "Off")});
        if (pauses) {
            rig.setPaused(true);
            rig.scheduler.reset();
            rig.goTo("01T15:00");
            rig.setPaused(false);
        }
        rig.returnAt("01T13:17");
        rig.goTo("01T15:05");
        QCOMPARE(rig.outcome(), "");
        VERIFY_HAS(rig.last(), "Its time had passed once before");
    }

    void aRunIsMadeOnTimeOnceTheClockIsRight()
    {
        Rig rig;
        rig.goTo("01T22:20");
        rig.use({lateEntry({22, 0}, "Off")});
        // This must not count as having been set by hand after 22:00.
        rig.switchOn({1});
        rig.goTo("01T21:59");
        QCOMPARE(rig.runs(), 1);
        QCOMPARE(rig.commands.join(", "), "a 1=off");
    }

    void anEntryAddedUnderAFastClockSupersedesLikeAnyOther()
    {
        Rig rig;
        rig.ask({{"a", 1, SwitchRelay{false}}});
        rig.goTo("20T07:00");
        rig.use({lateEntry({18, 0}, "Up"), {.at = {22, 0}, .recall = "Off"}});
        rig.goTo("01T09:00");
        rig.commands.clear();
        rig.returnAt("02T00:00");
        QCOMPARE(rig.outcome(), "");
        VERIFY_HAS(rig.last(), "left out for a later entry");
    }
};

RACKPANEL_SUITE(ClockChangesTest)

} // namespace rackpanel::test

#include "clock_changes_test.moc"
