#pragma once

#include "core/rack/history.h"
#include "core/rack/stage.h"
#include "ui/widgets/notice_board.h"

namespace rackpanel::ui {

/// What the parts of the window share while one rack is open: the modes, what is staged, and the
/// way from a click to the rack.
class Desk : public QObject
{
    Q_OBJECT

public:
    explicit Desk(Rack &rack);

    /// How the activity log names the window.
    static QString who() { return tr("this window"); }

    Rack &rack() const { return m_rack; }
    const RackConfig &config() const { return m_rack.config(); }
    History &history() { return m_history; }
    Stage &stage() { return m_stage; }
    /// What the selected preset would do.
    Stage &preview() { return m_preview; }

    bool isTakeMode() const { return m_takeMode; }
    /// Leaving it drops what is staged.
    void setTakeMode(bool on);
    /// False in operator mode.
    bool mayEdit() const { return m_mayEdit; }
    void setMayEdit(bool may);
    const QString &filter() const { return m_filter; }
    void setFilter(const QString &text);
    /// Whether there is a filter, and `text` has it.
    bool isSought(const QString &text) const;

    /// Sends the changes, or in take mode stages them.
    void request(const QList<Change> &changes, Request::Kind kind = Request::Kind::Direct);
    /// Likewise. Returns whether the preset fits the rack.
    bool recall(const Preset &preset);
    void take();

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

signals:
    void modeChanged();
    void filterChanged();
    void noticed(const rackpanel::ui::Notice &notice);

private:
    void onFinished(const Report &report);
    void reportFile();

    Rack &m_rack;
    History m_history;
    Stage m_stage;
    Stage m_preview;
    QString m_filter;
    QStringList m_warnings;
    bool m_takeMode = false;
    bool m_mayEdit = true;
};

} // namespace rackpanel::ui
