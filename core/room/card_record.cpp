#include "core/room/card_record.h"

#include "core/base/text.h"
#include "core/storage/state_file.h"

namespace rackpanel {
namespace {

QString delayKey(int relay)
{
    return "delay " + num(relay);
}

QString modeKey(int button)
{
    return "button " + num(button);
}

} // namespace

QString CardRecord::pathFor(const QString &rackFile)
{
    return rackFile.isEmpty() ? QString() : rackFile + ".cards";
}

CardRecord CardRecord::read(const QString &rackFile)
{
    const std::optional<QJsonObject> stored = StateFile::read(pathFor(rackFile));
    return {fromJson(stored.value_or(QJsonObject())).cards, stored && stored->isEmpty()};
}

void CardRecord::store(QJsonObject &settings, const Change &setting)
{
    if (const auto *delay = setting.as<StoreDelay>())
        settings[delayKey(setting.number)] = static_cast<qint64>(delay->delay.count());
    else
        settings[modeKey(setting.number)] = keyword(setting.as<StoreButtonMode>()->mode);
}

QList<Change> CardRecord::changesFor(const QString &id, const QJsonObject &settings)
{
    QList<Change> changes;
    for (const int number : k8090::allRelays.numbers()) {
        if (const int delay = settings[delayKey(number)].toInt(); delay > 0)
            changes.append({id, number, StoreDelay{std::chrono::seconds(delay)}});
        if (const auto mode = parseButtonMode(settings[modeKey(number)].toString()))
            changes.append({id, number, StoreButtonMode{*mode}});
    }
    return changes;
}

} // namespace rackpanel
