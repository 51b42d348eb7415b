#include "core/config/rack_config.h"

#include "core/base/text.h"
#include "core/link/ports.h"
#include "core/protocol/switcher_codec.h"
#include "core/storage/storage.h"

namespace rackpanel {

QString keyword(LabelKind kind)
{
    return std::array{"input", "output", "relay"}.at(static_cast<size_t>(kind));
}

QString DeviceConfig::modelText() const
{
    return model->format().machines > 1
               ? Text::tr("%1, machine %2").arg(model->fullName(), num(machine))
               : model->fullName();
}

int DeviceConfig::count(LabelKind kind) const
{
    return std::array{model->inputs, model->outputs, model->relays}.at(static_cast<size_t>(kind));
}

const Interlock *DeviceConfig::interlockOf(int relay) const
{
    const auto group = std::ranges::find_if(
        interlocks, [relay](const Interlock &each) { return each.relays.contains(relay); });
    return group == interlocks.end() ? nullptr : &*group;
}

QString DeviceConfig::label(LabelKind kind, int number) const
{
    const QString own = ownLabel(kind, number);
    return own.isEmpty() ? leadersLabels.value(kind).value(number) : own;
}

void DeviceConfig::setLabel(LabelKind kind, int number, const QString &text)
{
    if (text.isEmpty())
        labels[kind].remove(number);
    else
        labels[kind][number] = text;
}

QString DeviceConfig::mention(LabelKind kind, int number) const
{
    if (kind == LabelKind::Input && number == offInput)
        return Text::tr("off");
    const QString numbered =
        std::array{Text::tr("input %1"), Text::tr("output %1"), Text::tr("relay %1")}
            .at(static_cast<size_t>(kind))
            .arg(number);
    const QString text = label(kind, number);
    return text.isEmpty() ? numbered : numbered + " (" + text + ')';
}

Result<int> DeviceConfig::resolve(LabelKind kind, const QString &word) const
{
    const std::optional<int> given = parseWholeNumber(word);
    QList<int> found;
    QStringList choices;
    for (int number = 1; number <= count(kind); ++number) {
        const QString text = label(kind, number);
        choices << (text.isEmpty() ? num(number) : num(number) + " (" + text + ')');
        if (given ? given == number : !text.isEmpty() && sameName(text, word))
            found << number;
    }
    if (found.size() == 1)
        return found.first();
    if (found.isEmpty())
        return Error{Text::tr("%1 has no %2 \"%3\". Choose from: %4.")
                         .arg(id, keyword(kind), word, choices.join(", "))};
    return Error{
        Text::tr("\"%1\" is the label of more than one %2 of %3 (%4 and %5). Give the number.")
            .arg(word, keyword(kind), id, num(found[0]), num(found[1]))};
}

LineFormat LinkConfig::format() const
{
    LineFormat format = devices.first().model->format();
    if (baud && hasChoiceOfSpeed())
        format.baud = *baud;
    return format;
}

Result<> LinkConfig::checkRoomFor(const DeviceConfig &device) const
{
    for (const DeviceConfig &other : devices) {
        if (other.id == device.id)
            continue;
        if (other.model->format().protocol != device.model->format().protocol)
            return Error{Text::tr("A %1 cannot share %2 with \"%3\", a %4: one line carries one "
                                  "protocol. Use another port.")
                             .arg(device.model->name, port, other.title(), other.model->name)};
        if (other.model->level != device.model->level || other.hasUnclearMachine()
            || device.hasUnclearMachine())
            continue;
        if (device.model->format().machines == 1)
            return Error{Text::tr("\"%1\" is on %2 already, and a %3 needs a port of its own.")
                             .arg(other.title(), port, device.model->name)};
        if (other.machine == device.machine)
            return Error{Text::tr("\"%1\" is machine %2 on %3 already. Each machine on a line "
                                  "needs its own number.")
                             .arg(other.title(), num(device.machine), port)};
    }
    return {};
}

QList<const DeviceConfig *> RackConfig::devices() const
{
    QList<const DeviceConfig *> all;
    for (const LinkConfig &link : links) {
        for (const DeviceConfig &each : link.devices)
            all << &each;
    }
    return all;
}

const DeviceConfig *RackConfig::device(const QString &id) const
{
    for (const LinkConfig &link : links) {
        for (const DeviceConfig &each : link.devices) {
            if (each.id.size() == id.size() && each.id.compare(id, Qt::CaseInsensitive) == 0)
                return &each;
        }
    }
    return nullptr;
}

DeviceConfig *RackConfig::device(const QString &id)
{
    const DeviceConfig *found = std::as_const(*this).device(id);
    if (!found)
        return nullptr;
    // By index, since the lists may be shared with a copy until they are written to.
    const qsizetype link = linkOf(id);
    const qsizetype index = found - links.at(link).devices.constData();
    return &links[link].devices[index];
}

qsizetype RackConfig::linkOf(const QString &id) const
{
    const DeviceConfig *found = device(id);
    for (qsizetype index = 0; index < links.size(); ++index) {
        if (std::ranges::any_of(links[index].devices,
                                [found](const DeviceConfig &each) { return &each == found; }))
            return index;
    }
    return -1;
}

Result<const DeviceConfig *> RackConfig::resolve(const QString &word) const
{
    if (const DeviceConfig *found = device(word.trimmed()))
        return found;
    QList<const DeviceConfig *> named = devices();
    named.removeIf([&word](const DeviceConfig *each) { return !sameName(each->title(), word); });
    if (named.size() == 1)
        return named.first();
    const QStringList ids = textsOf(devices(), &DeviceConfig::id);
    return Error{ids.isEmpty() ? Text::tr("The rack has no device \"%1\"; it is empty.").arg(word)
                               : Text::tr("The rack has no device \"%1\". Choose from: %2.")
                                     .arg(word, ids.join(", "))};
}

QStringList RackConfig::idsWhere(const std::function<bool(const DeviceConfig &)> &fits) const
{
    QStringList ids;
    for (const DeviceConfig *each : devices()) {
        if (fits(*each))
            ids << each->id;
    }
    ids.removeIf(
        [this, all = ids](const QString &id) { return all.contains(device(id)->follows); });
    return ids;
}

QString RackConfig::unusedId(const QString &name) const
{
    QString base = slug(name, 24);
    if (base.isEmpty())
        base = "device";
    QString id = base;
    for (int count = 2; device(id); ++count)
        id = base + '-' + num(count);
    return id;
}

Result<> RackConfig::checkLeader(const DeviceConfig &follower) const
{
    if (follower.follows.isEmpty())
        return {};
    const DeviceConfig *leader = device(follower.follows);
    const auto followsIt = [&](const DeviceConfig *each) {
        return each->follows.compare(leader->id, Qt::CaseInsensitive) == 0;
    };
    QString reason;
    if (!leader)
        reason = Text::tr("no device has that id.");
    else if (leader->id == follower.id)
        reason = Text::tr("that is itself.");
    else if (!leader->model->isSwitcher())
        reason = Text::tr("that is not a switcher.");
    else if (!leader->follows.isEmpty())
        reason =
            Text::tr(R"(that follows "%1", and a follower has no followers.)").arg(leader->follows);
    else if (follower.model->inputs < leader->model->inputs
             || follower.model->outputs < leader->model->outputs)
        reason =
            Text::tr("a follower needs at least its leader's %1 inputs and %2 outputs, and a %3 "
                     "has %4 and %5.")
                .arg(num(leader->model->inputs), num(leader->model->outputs), follower.model->name,
                     num(follower.model->inputs), num(follower.model->outputs));
    else if (std::ranges::count_if(devices(), followsIt) >= maxLevels)
        reason = Text::tr("a switcher may have %1 followers at most.").arg(maxLevels - 1);
    if (reason.isEmpty())
        return {};
    return Error{
        Text::tr(R"("%1" cannot follow "%2": %3)").arg(follower.id, follower.follows, reason)};
}

Result<> RackConfig::place(const DeviceConfig &device, const QString &port)
{
    if (Result<> valid = checkPort(port); !valid)
        return valid;
    const qsizetype from = linkOf(device.id);
    // Any simulated link with room will do, and a new one is made if there is none.
    const auto suits = [&](const LinkConfig &link) {
        return portKind(port) == PortKind::Simulated
                   ? portKind(link.port) == PortKind::Simulated && link.checkRoomFor(device)
                   : samePort(link.port, port);
    };
    qsizetype to = from >= 0 && suits(links.at(from))
                       ? from
                       : std::ranges::find_if(std::as_const(links), suits) - links.cbegin();
    if (to < links.size()) {
        if (Result<> room = links.at(to).checkRoomFor(device); !room)
            return room;
    } else if (from >= 0 && links.at(from).devices.size() == 1) {
        to = from;
    } else {
        links.append(LinkConfig{});
    }
    links[to].port = port;
    if (to == from)
        *this->device(device.id) = device;
    else
        links[to].devices << device;
    if (from >= 0 && from != to) {
        links[from].devices.removeIf(
            [&device](const DeviceConfig &each) { return each.id == device.id; });
        if (links[from].devices.isEmpty())
            links.removeAt(from);
    }
    if (!device.model->isSwitcher())
        videohub.devices.removeAll(device.id);
    for (const DeviceConfig *each : devices()) {
        if (Result<> valid = checkLeader(*each); !valid)
            return valid;
    }
    return {};
}

Result<> RackConfig::moveLink(const QString &id, const QString &port)
{
    const LinkConfig old = links.value(linkOf(id));
    if (old.devices.isEmpty() || old.port == port)
        return {};
    const auto isThere = [&port](const LinkConfig &link) { return samePort(link.port, port); };
    // On a port of its own, the link keeps its settings and comments.
    if (portKind(port) == PortKind::Simulated || std::ranges::none_of(links, isThere)) {
        links[linkOf(id)].port = port;
        return checkPort(port);
    }
    for (const DeviceConfig &device : old.devices) {
        if (Result<> placed = device.id == id ? Result<>() : place(device, port); !placed)
            return placed;
    }
    return {};
}

void RackConfig::remove(const QString &id)
{
    const qsizetype link = linkOf(id);
    if (link < 0)
        return;
    // A copy, since `id` may refer to the device that is being removed.
    const QString exact = device(id)->id;
    links[link].devices.removeIf([&exact](const DeviceConfig &each) { return each.id == exact; });
    if (links[link].devices.isEmpty())
        links.removeAt(link);
    videohub.devices.removeAll(exact);
    for (LinkConfig &each : links) {
        for (DeviceConfig &other : each.devices) {
            if (other.follows == exact)
                other.follows.clear();
        }
    }
}

RackEdit deviceEdit(const QString &id, const std::function<void(DeviceConfig &)> &change)
{
    // The id is copied, since it may belong to a configuration that is about to be replaced.
    return [id, change](RackConfig &config) -> Result<> {
        DeviceConfig *device = config.device(id);
        if (!device)
            return config.resolve(id).error();
        change(*device);
        return {};
    };
}

} // namespace rackpanel
