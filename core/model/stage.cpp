#include "core/model/stage.h"

#include "core/model/recall.h"

#include <set>

namespace rackpanel {

Stage::Key Stage::keyOf(const Change &change)
{
    return {change.device, change.number,
            change.isSetting() ? std::optional(change.action.index()) : std::nullopt};
}

std::optional<Action> Stage::staged(const QString &device, int number) const
{
    const auto place = m_places.find({device, number, std::nullopt});
    return place == m_places.end() ? std::nullopt
                                   : std::optional(m_changes.at(place->second).action);
}

QStringList Stage::dropSequencesThatSet(const QList<Change> &changes)
{
    std::set<Key> keys;
    for (const Change &change : m_sequences.isEmpty() ? QList<Change>() : changes)
        keys.insert(keyOf(change));
    const auto isSet = [&keys](const Change &change) { return keys.contains(keyOf(change)); };
    QStringList names;
    for (const Request &request : std::exchange(m_sequences, {})) {
        if (std::ranges::none_of(netChanges(request), isSet)) {
            m_sequences << request;
        } else {
            names << request.sequence.value_or(Sequence()).name;
            m_replaced.erase(request.via);
        }
    }
    return names;
}

QStringList Stage::addSequence(const Request &request)
{
    const QList<Change> changes = netChanges(request);
    m_sequences.removeIf([&request](const Request &each) { return each.title == request.title; });
    QStringList dropped = dropSequencesThatSet(changes);
    for (const Change &change : changes) {
        if (!change.isSetting() && staged(change.device, change.number)) {
            m_replaced[request.via].insert(m_history.extract(keyOf(change)));
            remove(change.device, change.number);
        }
    }
    m_sequences << request;
    emit changed();
    return dropped;
}

QStringList Stage::add(const QList<Change> &changes, const QString &via)
{
    QStringList dropped = dropSequencesThatSet(changes);
    for (const Change &change : changes)
        put(change, via);
    emit changed();
    return dropped;
}

void Stage::put(const Change &change, const QString &via)
{
    auto &history = m_history[keyOf(change)];
    history.removeIf([&via](const auto &each) { return each.first == via; });
    history.emplaceBack(via, change);
    const auto [place, isNew] = m_places.try_emplace(keyOf(change), m_changes.size());
    if (isNew)
        m_changes << change;
    else
        m_changes[place->second] = change;
}

void Stage::remove(const QString &device, int number)
{
    removeIf([key = Key(device, number, std::nullopt)](const Change &change) {
        return keyOf(change) == key;
    });
}

bool Stage::removeVia(const QString &via)
{
    bool wasStaged =
        m_sequences.removeIf([&via](const Request &each) { return each.via == via; }) > 0;
    const auto cameVia = [&via](const auto &each) { return each.first == via; };
    for (auto &[sequence, replaced] : m_replaced) {
        for (auto &[key, history] : replaced)
            history.removeIf(cameVia);
    }
    for (const auto &[key, history] : std::exchange(m_replaced[via], {})) {
        for (const auto &[source, change] : history)
            put(change, source);
    }
    for (Change &change : m_changes) {
        auto &history = m_history[keyOf(change)];
        wasStaged |= history.removeIf(cameVia) > 0;
        if (!history.isEmpty())
            change = history.last().second;
    }
    const auto isLeftByAll = [this](const Change &each) {
        return m_history[keyOf(each)].isEmpty();
    };
    if (removeIf(isLeftByAll) == 0 && wasStaged)
        emit changed();
    return wasStaged;
}

qsizetype Stage::removeIf(const std::function<bool(const Change &)> &isUnwanted)
{
    const qsizetype removed = m_changes.removeIf(isUnwanted);
    if (removed == 0)
        return 0;
    m_places.clear();
    for (qsizetype place = 0; place < m_changes.size(); ++place)
        m_places[keyOf(m_changes[place])] = place;
    std::erase_if(m_history, [this](const auto &each) { return !m_places.contains(each.first); });
    emit changed();
    return removed;
}

QList<Change> Stage::take()
{
    m_places.clear();
    m_history.clear();
    m_replaced.clear();
    const bool hadAny = size() > 0;
    m_sequences.clear();
    QList<Change> taken = std::exchange(m_changes, {});
    if (hadAny)
        emit changed();
    return taken;
}

} // namespace rackpanel
