#pragma once

#include "core/config/holds.h"
#include "core/model/stage.h"
#include "core/seat/client/seat.h"
#include "ui/controller/edit_history.h"
#include "ui/controller/staged_presets.h"
#include "ui/style/density.h"
#include "ui/widgets/notice_board.h"

namespace rackpanel::ui {

/// State that the window's parts share while one rack is open: the modes and the staged changes. It
/// also turns the user's actions into requests.
class WindowController : public QObject
{
    Q_OBJECT

public:
    /// The object name of the widget that shows the rack, and that its dialogs belong to.
    static constexpr const char *viewName = "rack";

    explicit WindowController(Seat &seat);

    /// Names a requester for display, telling this window apart from other windows.
    QString nameOf(const Requester &requester) const;

    Seat &seat() const { return m_seat; }
    const RackState &state() const { return m_seat.state(); }
    const RackConfig &config() const { return m_seat.config(); }
    EditHistory &edits() { return m_edits; }
    Stage &stage() { return m_stage; }
    /// What the selected preset would do.
    Stage &preview() { return m_preview; }

    bool isTakeMode() const { return m_takeMode; }
    /// Leaving take mode drops what is staged.
    void setTakeMode(bool on);
    /// False in operator mode.
    bool mayEdit() const { return m_mayEdit; }
    void setMayEdit(bool may);
    /// Operator mode always has large targets.
    Density density() const { return m_mayEdit ? m_density : Density::Touch; }
    /// Unless the user has chosen it, a compact density gives way in panels that have room.
    void setDensity(Density density, bool isChosen);
    Density panelDensity() const { return m_panelsHaveRoom ? roomyDensity() : density(); }
    Density roomyDensity() const
    {
        return density() == Density::Compact && !m_isDensityChosen ? Density::Comfortable
                                                                   : density();
    }
    /// Returns whether that changes their density.
    bool setPanelsHaveRoom(bool have);
    /// Whether a click on a leader's grid moves this level.
    bool isChosen(const QString &level) const { return !m_leftOut.contains(level); }
    void chooseLevels(const QStringList &chosen, const QStringList &among);
    const QString &filter() const { return m_filter; }
    void setFilter(const QString &text);
    /// Whether a filter is set and `text` contains it.
    bool matchesFilter(const QString &text) const;

    /// What was typed on a card's bench and is not applied, by column and relay. It is here so that
    /// it outlives the widgets.
    using Typed = QMap<std::pair<int, int>, QString>;
    Typed &unapplied() { return m_unapplied; }
    /// Returns whether there is any. If so, it asks the user, and then drops it and runs `then`, or
    /// runs `otherwise`.
    bool asksAboutUnapplied(
        QWidget *parent, const std::function<void()> &then,
        const std::function<void()> &otherwise = [] {});

    /// Sends the changes, or in take mode stages them. Followers are not added automatically.
    void request(const QList<Change> &changes, Request::Kind kind = Request::Kind::Direct,
                 const QString &title = {});
    /// Reloads the preset file and recalls it, or in take mode stages it. If the preset says so,
    /// it first emits confirmationNeeded().
    void recall(const QString &path);
    void take();
    /// The request that recalling the preset would make, based on the cached presets.
    Result<Request> preflight(const Result<Preset> &preset) const;

    /// Shows the error, if there is one. Returns whether there was none.
    template <typename T>
    bool check(const Result<T> &result)
    {
        if (!result)
            emit noticed({.lines = {result.error().text}});
        return bool(result);
    }
    /// Shows a remark, for a while.
    void inform(const QString &text) { inform(QStringList{text}); }
    void inform(const QStringList &lines);
    void setLocked(const QString &device, int number, bool locked);
    /// Seat::request(), with any error shown. With a `title`, Undo says that it stays.
    void ask(const SeatRequest &request, const QString &title = {});

signals:
    void modeChanged();
    void levelsChosen();
    void filterChanged();
    void recalled();
    /// The user wants to work on that card, or with an empty id to go back to the rack.
    void benchAsked(const QString &id);
    /// The user wants to see all that is not understood in the rack file.
    void holdsAsked();
    void confirmationNeeded(const QString &title, const QString &question, const QString &verb,
                            const std::function<void()> &proceed);
    /// A device or service changed state, so notices may be out of date.
    void situationChanged();
    void noticed(const rackpanel::ui::Notice &notice);

private:
    /// `agreedTo` is the name of the preset that the user has confirmed, if any.
    void recall(const QString &path, const QByteArray &agreedTo);
    /// Runs `send`, but asks first if a timer would end a running load's time sooner.
    void sendUnlessItCuts(const QList<Change> &changes, const std::function<void()> &send);
    void sendStaged();
    void stage(QList<Change> changes, Request::Kind kind, const QString &via = {});
    void tellOfDropped(const QStringList &sequences);
    void reviewStage();
    void dropOldNumbers(const QStringList &devices);
    void reportFile();
    void reportHolds();
    void reportContact();

    Seat &m_seat;
    EditHistory m_edits{*this};
    Stage m_stage;
    StagedPresets m_stagedPresets{m_stage};
    Stage m_preview;
    Typed m_unapplied;
    QStringList m_leftOut;
    QString m_filter;
    QStringList m_warnings;
    QStringList m_holds;
    /// The file error and m_mayEdit as of the last notice about the rack file.
    std::pair<QString, bool> m_toldOfFile;
    bool m_takeMode = false;
    bool m_mayEdit = true;
    Density m_density = Density::Comfortable;
    bool m_isDensityChosen = false;
    bool m_panelsHaveRoom = false;
};

} // namespace rackpanel::ui
