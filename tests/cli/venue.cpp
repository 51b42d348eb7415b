#include "tests/cli/venue.h"

#include "core/base/text.h"
#include "core/storage/storage.h"

namespace rackpanel::test {

Venue::Venue(bool held)
{
    video.add("VS-606", 2);
    // The long time-out keeps a busy test machine from looking like a silent device.
    QByteArray links = R"(
        {"port": "@video", "timeout_ms": 2000, "devices": [
            {"id": "hall", "name": "Hall", "model": "VS-808", "locked": [8],
             "inputs": {"1": "Lectern", "2": "Camera"}, "outputs": {"1": "Projector"}},
            {"id": "foyer", "model": "VS-606", "machine": 2, "outputs": {"2": "Bar"}}]},
        {"port": "@power", "timeout_ms": 2000, "devices": [
            {"id": "power", "model": "K8090", "relays": {"3": "Fan"}}]})";
    files.write("rack.json", rackText(links.replace("@video", video.port().toUtf8())
                                          .replace("@power", power.port().toUtf8())));
    if (held)
        hold();
}

Venue::~Venue()
{
    // A crash of the holder, or a sanitizer's report on it, would otherwise go unseen.
    if (holder && holder->state() == QProcess::Running) {
        const Ending ending = holder->stop(Signal::Terminate);
        QVERIFY2(ending.status == 0, qPrintable(ending.text()));
    }
}

void Venue::addWays()
{
    QTest::addColumn<bool>("held");
    QTest::newRow("direct") << false;
    QTest::newRow("held") << true;
}

void Venue::hold()
{
    holder = start("serve");
    for (int device = 1; device <= 3; ++device)
        QVERIFY(holder->prints(" is online"));
}

std::unique_ptr<Program> Venue::start(const QString &line) const
{
    return std::make_unique<Program>(QProcess::splitCommand("--rack rack.json " + line),
                                     files.path());
}

Ending Venue::run(const QString &line, const QByteArray &input) const
{
    return start(line)->finish(input);
}

void Venue::edit(const QByteArray &from, const QByteArray &to) const
{
    QByteArray text = files.read("rack.json");
    VERIFY_HAS(text, from);
    VERIFY_OK(writeFile(files.path("rack.json"), text.replace(from, to)));
}

} // namespace rackpanel::test
