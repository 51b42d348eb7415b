#pragma once

#include <QImage>
#include <QWidget>

namespace rackpanel::ui {

/// Shows a QR code or a placeholder text, at a fixed size.
class QrView : public QWidget
{
    Q_OBJECT

public:
    explicit QrView(QString placeholder);

    /// An empty text shows the placeholder.
    void setContent(const QString &text);

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    QString m_placeholder;
    QString m_trouble;
    QImage m_code;
};

} // namespace rackpanel::ui
