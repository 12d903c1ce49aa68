#include <diffquant/io/text/ReadAhead.h>

#include <omp.h>

#include <condition_variable>
#include <cstdint>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>

namespace DiffQuant
{
  class ReadAhead::Ring
  {
  public:
    explicit Ring(std::function<bool(int)> fill) : fill_(std::move(fill)) {}
    Ring(const Ring&) = delete;
    Ring& operator=(const Ring&) = delete;

    ~Ring()
    {
      std::unique_lock lock(mutex_);
      abandoned_ = true;
      lock.unlock();
      changed_.notify_one();
      if (thread_.joinable()) thread_.join();
    }

    int next()
    {
      std::unique_lock lock(mutex_);
      given_up_ = taken_;
      if (given_up_ == 1 && !ended_ && omp_get_max_threads() > 1) start_();
      if (!thread_.joinable() && !ended_) fillNext_(lock);
      if (isHalfEmpty_()) changed_.notify_one();
      changed_.wait(lock, [&] { return filled_ > taken_ || ended_; });
      if (filled_ > taken_) return static_cast<int>(taken_++ % slots);
      if (failure_) std::rethrow_exception(failure_);
      return -1;
    }

  private:
    /// A thread that has got ahead sleeps until then, since to wake it for every batch costs the caller too much.
    [[nodiscard]] bool isHalfEmpty_() const { return filled_ - given_up_ <= slots / 2; }

    void start_()
    {
      try
      {
        thread_ = std::thread([this] { fillAll_(); });
      }
      catch (const std::system_error&)
      {} // the system grants no more threads, so next() fills the batches itself
    }

    void fillAll_()
    {
      for (std::unique_lock lock(mutex_); !ended_ && !abandoned_;)
      {
        if (filled_ - given_up_ == slots) changed_.wait(lock, [&] { return isHalfEmpty_() || abandoned_; });
        else fillNext_(lock);
      }
    }

    void fillNext_(std::unique_lock<std::mutex>& lock)
    {
      const auto slot = static_cast<int>(filled_ % slots);
      bool more = false;
      lock.unlock();
      try
      {
        more = fill_(slot);
      }
      catch (...)
      {
        failure_ = std::current_exception();
      }
      lock.lock();
      ++filled_;
      ended_ = !more;
      changed_.notify_one();
    }

    std::function<bool(int)> fill_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::int64_t filled_ = 0; ///< These three count batches.
    std::int64_t taken_ = 0;
    std::int64_t given_up_ = 0;
    bool ended_ = false;
    bool abandoned_ = false;
    std::exception_ptr failure_; ///< Read only once `ended_` is set.
    std::thread thread_;
  };

  ReadAhead::ReadAhead(std::function<bool(int)> fill) : ring_(std::make_unique<Ring>(std::move(fill))) {}

  ReadAhead::~ReadAhead() = default;

  int ReadAhead::next()
  {
    return ring_->next();
  }
}
