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

void Stage::dropSequencesThatSet(const QList<Change> &changes)
{
    std::set<Key> keys;
    for (const Change &change : m_sequences.isEmpty() ? QList<Change>() : changes)
        keys.insert(keyOf(change));
    m_sequences.removeIf([&keys](const Request &request) {
        return std::ranges::any_of(netChanges(request), [&keys](const Change &change) {
            return keys.contains(keyOf(change));
        });
    });
}

void Stage::addSequence(const Request &request)
{
    const QList<Change> changes = netChanges(request);
    dropSequencesThatSet(changes);
    m_sequences.removeIf([&request](const Request &each) { return each.title == request.title; });
    for (const Change &change : changes) {
        if (!change.isSetting() && staged(change.device, change.number))
            remove(change.device, change.number);
    }
    m_sequences << request;
    emit changed();
}

void Stage::add(const QList<Change> &changes, const QString &via)
{
    dropSequencesThatSet(changes);
    for (const Change &change : changes) {
        auto &history = m_history[keyOf(change)];
        history.removeIf([&via](const auto &each) { return each.first == via; });
        history.emplaceBack(via, change);
        const auto [place, isNew] = m_places.try_emplace(keyOf(change), m_changes.size());
        if (isNew)
            m_changes << change;
        else
            m_changes[place->second] = change;
    }
    emit changed();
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
    for (Change &change : m_changes) {
        auto &history = m_history[keyOf(change)];
        wasStaged |= history.removeIf([&via](const auto &each) { return each.first == via; }) > 0;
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
    const bool hadAny = size() > 0;
    m_sequences.clear();
    QList<Change> taken = std::exchange(m_changes, {});
    if (hadAny)
        emit changed();
    return taken;
}

} // namespace rackpanel
