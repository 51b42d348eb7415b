#include "tests/support/simulated_rack.h"

#include "core/base/text.h"
#include "core/model/recall.h"

namespace rackpanel::test {

SimulatedRack::SimulatedRack(const QByteArray &more)
{
    const QByteArray links = R"(
        {"port": "sim", "devices": [
            {"id": "hall", "name": "Hall", "model": "VS-808",
             "inputs": {"2": "Camera"}, "outputs": {"1": "Projector"}},
            {"id": "foyer", "model": "VS-606", "machine": 2}]},
        {"port": "sim", "devices": [
            {"id": "power", "model": "K8090", "actions": {"8": {"recall": "Lecture"}}}]},
        {"port": "sim", "devices": [{"id": "lights", "model": "K8090"}]})";
    rack = std::make_unique<Rack>(
        std::move(*RoomDocument::open(RackPath::of(files.write("rack.json", rackText(links, more))),
                                      RoomDocument::IfMissing::Fail, disk)),
        clock);
    dispatcher = std::make_unique<Dispatcher>(*rack);
    for (const QString id : {"hall", "foyer"})
        QObject::connect(&switcher(id), &SimulatedSwitcher::commanded,
                         [this, id](int input, int output) {
                             commands << id + ' ' + num(output) + '=' + num(input);
                         });
    for (const QString id : {"power", "lights"})
        QObject::connect(
            &card(id), &SimulatedCard::commanded, [this, id, unit = &card(id)](ChannelSet moved) {
                for (const int relay : moved.numbers())
                    commands << id + ' ' + num(relay)
                                    + (unit->relaysOn().contains(relay) ? "=on" : "=off");
            });
    rack->goLive();
    runFor(1s);
    takeActivity();
}

SimulatedSwitcher &SimulatedRack::switcher(const QString &id) const
{
    return *qobject_cast<SimulatedSwitcher *>(rack->simulator(id));
}

SimulatedCard &SimulatedRack::card(const QString &id) const
{
    return *qobject_cast<SimulatedCard *>(rack->simulator(id));
}

bool SimulatedRack::runUntil(const std::function<bool()> &condition)
{
    for (const Duration end = clock.now() + 20s; !condition() && clock.now() < end;) {
        clock.advanceUntil(condition, 20ms);
        QCoreApplication::processEvents();
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    }
    return condition();
}

void SimulatedRack::runFor(Duration span)
{
    runUntil([this, end = clock.now() + span] { return clock.now() >= end; });
}

Report SimulatedRack::submit(const Request &request)
{
    std::optional<Report> result;
    rack->submit(request, nullptr, [&result](const Report &report) { result = report; });
    if (!runUntil([&result] { return result.has_value(); }))
        qFatal("A request never ended");
    return result.value_or(Report{});
}

Report SimulatedRack::submit(const QList<Change> &changes, Request::Kind kind)
{
    return submit(Request{.changes = changes, .kind = kind, .origin = {.by = "test"}});
}

Request SimulatedRack::recallOf(const QByteArray &devices) const
{
    Request request =
        *recallRequest(*parsePreset(presetText("P", devices), "p.json"), rack->config());
    request.origin.by = "test";
    return request;
}

Report SimulatedRack::recall(const QByteArray &devices)
{
    return submit(recallOf(devices));
}

void SimulatedRack::setPlugged(const QString &id, bool plugged)
{
    rack->simulator(id)->setPlugged(plugged);
    runUntil([&] { return rack->device(id)->isRead() == plugged; });
}

QStringList SimulatedRack::takeActivity()
{
    QStringList lines;
    for (const std::deque<Activity> &all = rack->activity().entries(); m_told < all.size();
         ++m_told)
        lines << all[m_told].text
                     + (all[m_told].by.isEmpty() ? "" : " [" + all[m_told].by.toText() + ']');
    return lines;
}

} // namespace rackpanel::test
