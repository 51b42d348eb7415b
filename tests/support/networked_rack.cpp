#include "tests/support/networked_rack.h"

#include "core/automation/button_actions.h"
#include "core/automation/scheduler.h"
#include "core/base/text.h"
#include "core/model/recall.h"
#include "tests/support/test_models.h"

#include <QUrl>

namespace rackpanel::test {

NetworkedRack::NetworkedRack(int pollMs, const QString &switcherModel)
    : m_hasOneUnit(modelOf(switcherModel).format().machines == 1)
{
    files.write("rack.json", rackText(QByteArray(R"(
        {"port": "tcp://a:1", "poll_ms": POLL, "devices": [
            {"id": "a", "model": "K8090", "actions": {"8": {"recall": "Wall"}}}]},
        {"port": "tcp://b:1", "poll_ms": POLL, "devices": [{"id": "b", "model": "K8090"}]},
        {"port": "tcp://c:1", "poll_ms": POLL, "devices": [{"id": "c", "model": "K8090"}]},
        {"port": "tcp://v:1", "poll_ms": POLL, "devices": [
            {"id": "v", MODEL}, {"id": "w", MODEL, SECOND}]})")
                                          .replace("MODEL", modelJson(switcherModel))
                                          .replace("SECOND", m_hasOneUnit ? R"("level": "audio")"
                                                                          : R"("machine": 2)")
                                          .replace("POLL", QByteArray::number(pollMs))));
    files.write("presets/wall.json",
                presetText("Wall", R"("c": {"relays": {"1": "off", "2": "on"}})"));
    for (const QString id : {"a", "b", "c", "v", "w"}) {
        const Model &model = modelOf(id < "v" ? "K8090" : switcherModel);
        if (id != "w")
            m_paths[id] = std::make_unique<NetworkPath>(model.format(), world);
        path(id).hardware.add(model, machineOf(id));
        if (model.isSwitcher())
            QObject::connect(&switcher(id), &SimulatedSwitcher::commanded,
                             [this, id](int input, int output, Level level) {
                                 if (level == levelOf(id))
                                     commands << id + ' ' + num(output) + '=' + num(input);
                             });
        else
            QObject::connect(&card(id), &SimulatedCard::commanded, [this, id](ChannelSet moved) {
                for (const int relay : moved.numbers())
                    commands << id + ' ' + num(relay)
                                    + (card(id).relaysOn().contains(relay) ? "=on" : "=off");
            });
    }
}

void NetworkedRack::start(bool live)
{
    stop();
    rack =
        std::make_unique<Rack>(std::move(*RoomDocument::open(RackPath::of(files.path("rack.json")),
                                                             RoomDocument::IfMissing::Fail, disk)),
                               clock, [this](const QString &port, int) {
                                   return path(QUrl(port).host()).connectHost(clock);
                               });
    dispatcher = std::make_unique<Dispatcher>(*rack, wallClock);
    adoptLateEntries(*rack, dispatcher->schedule());
    QObject::connect(rack.get(), &Rack::finished,
                     [this](const Report &report) { reports[report.operation] = report; });
    if (!live)
        return;
    enableButtonActions(*rack);
    rack->goLive();
    runFor(1s);
}

void NetworkedRack::stop()
{
    dispatcher.reset();
    rack.reset();
}

void NetworkedRack::kill()
{
    disk.dropsWork = true;
    stop();
    disk.dropsWork = false;
}

QStringList NetworkedRack::alerts() const
{
    QStringList texts;
    for (const Alert &alert : rack->alerts().all())
        texts << alert.toText();
    return texts;
}

SimulatedCard &NetworkedRack::card(const QString &id) const
{
    return *qobject_cast<SimulatedCard *>(path(id).hardware.device(1));
}

SimulatedSwitcher &NetworkedRack::switcher(const QString &id) const
{
    return *qobject_cast<SimulatedSwitcher *>(path(id).hardware.device(machineOf(id)));
}

void NetworkedRack::press(const QString &id, int button) const
{
    card(id).setButton(button, true);
    card(id).setButton(button, false);
}

quint64 NetworkedRack::ask(const QList<Change> &changes, Request::Kind kind) const
{
    return ask(Request{.changes = changes, .kind = kind, .origin = {.by = "test"}});
}

quint64 NetworkedRack::ask(const Request &request) const
{
    return rack->submit(request);
}

void NetworkedRack::addSequence(const QString &name, const QStringList &steps, bool repeats) const
{
    files.write("presets/" + name + ".json", sequenceText(name, steps, repeats));
    if (rack)
        rack->presets().refresh();
}

Result<Request> NetworkedRack::recallOf(const QString &name) const
{
    Result<Request> request =
        recallRequest(name, rack->config(), rack->presets().index().rescanned());
    if (request)
        request->origin.by = "test";
    return request;
}

QString NetworkedRack::outcome()
{
    runFor(30s);
    return commands.join(", ");
}

void NetworkedRack::runFor(Duration span)
{
    world.advance(span);
    QCoreApplication::sendPostedEvents();
}

void NetworkedRack::settle()
{
    if (!world.advanceUntil([this] { return !rack->isBusy(); }, 120s))
        qFatal("A request never ended");
}

void NetworkedRack::freeze(Duration span, const std::function<void()> &meanwhile)
{
    clock.setFrozen(true);
    if (meanwhile)
        meanwhile();
    world.advance(span);
    clock.setFrozen(false);
}

} // namespace rackpanel::test
