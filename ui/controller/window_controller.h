#pragma once

#include "core/model/stage.h"
#include "core/seat/client/seat.h"
#include "ui/widgets/notice_board.h"

namespace rackpanel::ui {

/// What the parts of the window share while one rack is open: the modes, what is staged, and the
/// way from a click to the rack.
class WindowController : public QObject
{
    Q_OBJECT

public:
    /// The object name of the widget that shows the rack, and that its dialogs belong to.
    static constexpr const char *viewName = "rack";

    explicit WindowController(Seat &seat);

    /// As this window's user should read it, since other windows are in the same log.
    QString nameOf(const Requester &requester) const;

    Seat &seat() const { return m_seat; }
    const RackState &state() const { return m_seat.state(); }
    const RackConfig &config() const { return m_seat.config(); }
    Stage &stage() { return m_stage; }
    /// What the selected preset would do.
    Stage &preview() { return m_preview; }

    bool isTakeMode() const { return m_takeMode; }
    /// Leaving it drops what is staged.
    void setTakeMode(bool on);
    /// False in operator mode.
    bool mayEdit() const { return m_mayEdit; }
    void setMayEdit(bool may);
    /// Whether a click on a leader's grid moves this level.
    bool isChosen(const QString &level) const { return !m_leftOut.contains(level); }
    void setChosen(const QString &level, bool chosen);
    const QString &filter() const { return m_filter; }
    void setFilter(const QString &text);
    /// Whether there is a filter, and `text` has it.
    bool matchesFilter(const QString &text) const;

    /// Sends the changes, or in take mode stages them. They name each level that is meant.
    void request(const QList<Change> &changes, Request::Kind kind = Request::Kind::Direct);
    /// Likewise, with the preset as it is in that file now.
    void recall(const QString &path);
    void take();
    /// What recalling the preset would ask, going by the presets as they were last read.
    Result<Request> preflight(const Result<Preset> &preset) const;

    /// Shows the error, if there is one. Returns whether there was none.
    template <typename T>
    bool check(const Result<T> &result)
    {
        if (!result)
            emit noticed({.lines = {result.error().text}});
        return bool(result);
    }
    void inform(const QString &text)
    {
        emit noticed({.level = Notice::Level::Info, .lines = {text}});
    }
    bool setLabel(const QString &device, LabelKind kind, int number, const QString &text);
    void setLocked(const QString &device, int number, bool locked);
    /// Seat::request(), with any error shown.
    void ask(const SeatRequest &request);

signals:
    void modeChanged();
    void levelsChosen();
    void filterChanged();
    void recalled();
    /// Advice that was given may no longer apply.
    void situationChanged();
    void noticed(const rackpanel::ui::Notice &notice);

private:
    void stage(QList<Change> changes, Request::Kind kind);
    void onActivity(const Activity &activity, bool isNews);
    Notice noticeOf(const Report &report);
    void reportFile();
    void reportContact();

    Seat &m_seat;
    Stage m_stage;
    Stage m_preview;
    QStringList m_leftOut;
    QString m_filter;
    QStringList m_warnings;
    /// The trouble and the mode of the last notice about the file.
    std::pair<QString, bool> m_toldOfFile;
    bool m_takeMode = false;
    bool m_mayEdit = true;
};

} // namespace rackpanel::ui
