#pragma once

#include "ui/controller/device_handle.h"
#include "ui/style/theme.h"

#include <QBasicTimer>
#include <QWidget>

class QToolButton;

namespace rackpanel::ui {

/// One relay: its label, its state, its button's lamp, and its controls.
class RelayTile : public QWidget
{
    Q_OBJECT

public:
    static int heightFor(Density density, const QFontMetrics &font);

    /// A row has its controls beside its text, and not below.
    enum class Form { Tile, LargeTile, Row };

    RelayTile(DeviceHandle &handle, int relay, Form form);

    /// "ON", "off" or "unknown", and the time left.
    QString stateText() const;
    /// What is pending, has failed, is staged or is previewed.
    QString noteText() const;
    /// The relay's stored delay and button mode.
    QString settingsText() const;
    /// The relay's interlock and limit.
    QStringList ruleTexts() const;
    /// The share of a running timer that is left.
    std::optional<double> timerShare() const;

signals:
    void renameAsked();

protected:
    void resizeEvent(QResizeEvent *event) override;
    void paintEvent(QPaintEvent *event) override;
    bool eventFilter(QObject *button, QEvent *event) override;
    void timerEvent(QTimerEvent *event) override;
    void keyPressEvent(QKeyEvent *event) override;
    void mouseDoubleClickEvent(QMouseEvent *event) override;
    void contextMenuEvent(QContextMenuEvent *event) override;

private:
    struct Note
    {
        QString text;
        QColor Theme::*colour = &Theme::muted;
        Qt::PenStyle border = Qt::NoPen;
    };

    Note note() const;
    bool isCompact() const;
    void fit();
    bool isButtonDown() const;
    QToolButton *addButton(QToolButton *button, const QString &name, const Action &action);
    void refresh();
    void request(const Action &action);
    /// The tile that an arrow or a digit leads to, if any.
    RelayTile *neighbourFor(int key);
    void fillMenu(QMenu &menu);
    void askForTime();

    DeviceHandle &m_handle;
    int m_relay;
    Form m_form;
    QToolButton *m_on;
    QToolButton *m_off;
    QToolButton *m_timer;
    QToolButton *m_more;
    QBasicTimer m_countdown;
};

} // namespace rackpanel::ui
