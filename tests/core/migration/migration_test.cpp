#include "core/migration/migration.h"
#include "core/storage/storage.h"
#include "tests/support/preset_parts.h"
#include "tests/support/remarks.h"
#include "tests/support/sample_files.h"
#include "tests/support/suite.h"

#include <QDirIterator>
#include <QStringEncoder>

namespace rackpanel::test {

/// Files of the format versions 1 to 3.
class MigrationTest : public QObject
{
    Q_OBJECT

    static void addColumns()
    {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<QByteArray>("keys");
    }

    static void addRows(const char *place, std::initializer_list<const char *> rows)
    {
        for (const char *keys : rows)
            QTest::addRow("%s %s", place, keys) << sampleWith(place, keys) << QByteArray(keys);
    }

    /// Every key and text in the value.
    static QStringList wordsOf(const Json &json)
    {
        QStringList words{json.key, json.text};
        for (const Json &child : json.children)
            words += wordsOf(child);
        return words;
    }

    static void verifyKept(const QByteArray &keys, const QByteArray &saved)
    {
        const QStringList kept = wordsOf(*parseJson(saved, {}));
        for (const QString &word : wordsOf(*parseJson('{' + keys + '}', {})))
            QVERIFY2(kept.contains(word), qPrintable(word + " is not in " + saved));
    }

private slots:
    void everyFixtureIsUnderstoodAndSavedAsCurrent()
    {
        int files = 0;
        for (QDirIterator each(FIXTURES_DIR, {"*.json"}, QDir::Files, QDirIterator::Subdirectories);
             each.hasNext();) {
            const QByteArray text = *readFile(each.next());
            if (!text.contains("\"rackpanel-rack\"") && !text.contains("\"rackpanel-preset\""))
                continue;
            ++files;
            QCOMPARE(remarksOnFile(text), "");
            VERIFY_HAS(resaved(text), R"("version": 4)");
            QCOMPARE(remarksOnFile(resaved(text)), "");
            QCOMPARE(resaved(resaved(text)), resaved(text));
        }
        QVERIFY(files >= 14);
    }

    void aTrueNoteHoldsNothingBackAndIsKept_data()
    {
        addColumns();
        addRows("rack", {R"("site": "Main campus", "date": "2026-01-05", "id": 12)",
                         R"("note": "first", "comment": "second", "notes": ["third"])",
                         R"("note": {"by": "Jo"}, "by": "Al")", R"("name": ["Hall", "Aula"])",
                         R"("web": {"url": "see the wiki"}, "mqtt": "ask IT")",
                         R"("holidays": "see the wall")", R"("$schema": "rack.schema")",
                         R"("_interlocks": [{"relays": [4, 5]}])"});
        addRows("link", {R"("baud": 1200, "model": "Moxa NPort", "cable": 17)"});
        addRows("hall", {R"("size": "2U", "level": "basement", "serial": 1234, "mode": "manual")",
                         R"("follows": "the lectern", "url": "kramer", "bought": 2009)",
                         R"("relays": {"1": "left from a card"})"});
        addRows("power", {R"("interlocks": ["wired, see the cabinet"], "limits": "10 A each")",
                          R"("limits": {"current": "10 A"}, "fuse": 16)"});
        addRows("interlock", {R"("why": "one motor")"});
        addRows("entry",
                {R"("room": 12, "added": "2026-01-05", "_off": true)",
                 R"("from": "Jo", "on_holidays": "ask the office", "late": "ask Jo")",
                 R"("on_call": "Bob", "last_serviced": "2026-01-01", "status": "agreed")"});
        addRows("holiday", {R"("reason": "Labour Day")"});
        addRows("web", {R"("comment": "for the lectern", "owner": "IT")"});
        addRows("videohub", {R"("used for": "Companion")"});
        addRows("preset", {R"("steps": "see the binder", "repeat": "weekly", "author": "Jo")",
                           R"("order": "first", "group": ["a"], "confirm": "ask Jo", "rev": 3)"});
        addRows("part", {R"("comment": "for guests")"});
        addRows("timer", {R"("why": "heat")"});
        addRows("step", {R"("name": "Cool down", "what": "the lamp")"});
    }

    void aTrueNoteHoldsNothingBackAndIsKept()
    {
        QFETCH(const QByteArray, text);
        QFETCH(const QByteArray, keys);
        QCOMPARE(remarksOnFile(text), "");
        QCOMPARE(remarksOnFile(resaved(text)), "");
        verifyKept(keys, resaved(text));
    }

    void aSlipAndWhatWasHeldBackAreNotUnderstood_data()
    {
        addColumns();
        addRows("rack", {R"("interlocks": [{"relays": [4, 5]}])", R"("shedule": [])",
                         R"("holiday": ["2027-05-01"])", R"("web": {"lisen": "0.0.0.0:80"})"});
        addRows("link", {R"("timeout": 500)", R"("locked": [1])"});
        addRows("hall", {R"("machin": 2)", R"("locks": [8])", R"("follows": "hal")"});
        addRows("power", {R"("interlock": [{"relays": [4, 5]}])", R"("limit": {"Heater": "30s"})",
                          R"("interlocks": [[4, 5]])", R"("limits": {"4": "half a minute"})",
                          R"("limits": {"Relay 4": "30s"})", R"("limits": ["4: 30s"])",
                          R"("limits": "relay 5: 10 A; relay 4 at most 2 min")",
                          R"("limits": {"Heater": 30})", R"("limits": [{"relay": 4, "time": 30}])",
                          R"("_limits": {"4": 30})"});
        addRows("interlock", {R"("puase": 2)"});
        addRows("entry",
                {R"("setup_day": "ask Jo")", R"("except": ["sun"])", R"("id": 7)",
                 R"("days": "first Wednesday")", R"("late": "25h")", R"("verified": false)"});
        addRows("holiday", {R"("yearly": true)"});
        addRows("web", {R"("_enabled": false)", R"("port": 80)"});
        addRows("mqtt", {R"("contrl": true)", R"("password": "p")", R"("qos": 1)"});
        addRows("videohub", {R"("enable": false)", R"("on": "false")"});
        addRows("preset", {R"("wait": "2s")", R"("repeat": true)"});
        addRows("part", {R"("timer": "30s")", R"("rotues": {"1": 2})", R"("outputs": {"1": 3})",
                         R"("1": 3)"});
        addRows("step", {R"("delay": "2s")", R"("pause": "2s")", R"("optinal": "yes")"});
    }

    void aSlipAndWhatWasHeldBackAreNotUnderstood()
    {
        QFETCH(const QByteArray, text);
        QFETCH(const QByteArray, keys);
        const auto line = text.left(text.indexOf(keys)).count('\n') + 1;
        VERIFY_HAS(remarksOnFile(text), QString(". f.json, line %1: ").arg(line));
        VERIFY_HAS(remarksOnFile(resaved(text)), ". f.json, line ");
        verifyKept(keys, resaved(text));
    }

    void aNoteThatHeldAPresetBackStillDoes()
    {
        VERIFY_HAS(remarksOnFile(sampleWith("part", R"("note": {"1": 3})")), "cannot be recalled");
    }

    void aScheduleWithoutRecallIsNoNote()
    {
        const Result<RackConfig> rack =
            parseRack(rackText({}, R"("schedule": [{"at": "22:00", "preset": "Down"}])"), "r");
        VERIFY_HAS(remarks(rack), R"(the key "preset" means nothing here. Did you mean "recall"?)");
        QCOMPARE(remarksOnFile(rackText({}, R"("schedule": "see the wall chart")")), "");
    }

    void oldSpellingsKeepTheirMeaning()
    {
        for (const char *yes : {R"("yes")", "1", R"("On")"})
            QVERIFY(parsePreset(sampleWith("preset", R"("confirm": )" + QByteArray(yes)), "p")
                        ->confirm);
        QCOMPARE(remarksOnFile(sampleWith("entry", R"("late": false)")), "");
        const QByteArray device = presetText("P", R"("note": {"routes": {"1": 2}})");
        QCOMPARE(partOf(*parsePreset(resaved(device), "p"), "note")->routes.value(1), 2);
    }

    void onlyAnOldFileMayBeInAnotherEncoding()
    {
        const QByteArray western = presetText("B\xFChne \x80");
        QCOMPARE(parsePreset(western, "p")->name, "Bühne €");
        const QByteArray wide =
            QStringEncoder(QStringEncoder::Utf16LE)(QString(presetText("Bühne")));
        QCOMPARE(parsePreset(wide, "p")->name, "Bühne");
        QCOMPARE(remarksOnFile(asCurrent(western)), "f.json, line 1: this is not UTF-8 text.");
    }
};

RACKPANEL_SUITE(MigrationTest)

} // namespace rackpanel::test

#include "migration_test.moc"
